// The button in the corner, and the panel that it opens.
import React from 'react';
import type { KeyboardEvent, ReactElement } from 'react';
import { subscribe } from '../engine/host';
import { invalidateRow, readRows } from './cacheRows';
import { CacheTab } from './CacheTab';
import { Charts } from './Charts';
import type { Fault } from './faults';
import { restoreLayout, storeLayout } from './layout';
import type { Layout } from './layout';
import { Panel, tabIdOf } from './Panel';
import type { Session } from './session';
import { PANEL_ID } from './styles';
import { WritesTab } from './WritesTab';

export const POSITIONS = ['bottom-right', 'bottom-left', 'top-right', 'top-left'] as const;

export interface DevtoolsProps {
  /** Whether it starts open, until it has been opened or closed in this tab. The default is no. */
  open?: boolean;
  /** The corner of the button that opens it. The default is `bottom-right`. */
  position?: (typeof POSITIONS)[number];
}

const LABEL = 'redux-ahead devtools';
const OPENER_ID = `${PANEL_ID}-opener`;

/** Milliseconds from a change to the render that shows it, so that the panel adds no render to what it measures. */
const LAG = 100;
/** Milliseconds between renders for ages, which change by themselves. */
const TICK = 1000;

/** Renders soon after each change to the cache or the session. The result renders at once. */
function useRedraw(session: Session): () => void {
  const [, redraw] = React.useReducer((count: number) => count + 1, 0);
  React.useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const schedule = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        redraw();
      }, LAG);
    };
    const ticker = setInterval(schedule, TICK);
    const stops = [subscribe(session.engine, schedule), session.subscribe(schedule)];
    return () => {
      for (const stop of stops) stop();
      clearInterval(ticker);
      clearTimeout(timer);
    };
  }, [session]);
  return redraw;
}

interface OpenProps {
  session: Session;
  layout: Layout;
  onChange: (change: Partial<Layout>) => void;
}

function OpenDock({ session, layout, onChange }: OpenProps): ReactElement {
  const { engine, faults, log } = session;
  const redraw = useRedraw(session);
  const rows = readRows(engine);
  const charts = session.charts();

  function setFault(id: string, fault: Fault | undefined): void {
    session.noteMeddling();
    faults.set(id, fault);
    redraw();
  }
  function restore(): void {
    const failed = readRows(engine).filter(({ id, failure }) => failure && faults.faultOf(id));
    for (const id of [...faults.all.keys()]) setFault(id, undefined);
    for (const row of failed) invalidateRow(engine, row);
    // Its button goes.
    document.getElementById(tabIdOf(layout.tab))?.focus();
  }
  function clearWrites(): void {
    log.clear();
    redraw();
  }
  function onKeyDown({ key, target }: KeyboardEvent): void {
    const clearsFilter = target instanceof HTMLInputElement && !!target.value;
    if (key === 'Escape' && !clearsFilter) onChange({ isOpen: false });
  }

  const height = `${layout.height}vh`;
  return (
    <>
      {/* Room to scroll the end of the page out from under the panel. */}
      <div style={{ all: 'initial', display: 'block', flex: 'none', height }} />
      <aside id={PANEL_ID} aria-label={LABEL} data-position="docked" style={{ height }} onKeyDown={onKeyDown}>
        <Panel
          layout={layout}
          onChange={onChange}
          faults={faults.all}
          setFault={setFault}
          onRestore={restore}
          views={{
            Waterfall: (
              <section className="ahead-details" aria-label="Navigations" tabIndex={0}>
                {charts.length ? <Charts charts={charts} width={900} /> : 'No page has been loaded.'}
              </section>
            ),
            Cache: <CacheTab session={session} all={rows} setFault={setFault} />,
            Writes: <WritesTab writes={log.read()} onClear={clearWrites} />,
          }}
        />
      </aside>
    </>
  );
}

interface Props extends DevtoolsProps {
  session: Session;
  /** It has been closed, and slows or fails nothing. */
  onDismiss: () => void;
}

export function Dock({ session, onDismiss, open = false, position = 'bottom-right' }: Props): ReactElement {
  const [layout, setLayout] = React.useState(() => restoreLayout(open));
  const hasFaults = (): boolean => session.faults.all.size > 0;

  /** The id of what to focus after the next render. Opening or closing the panel removes the control that was used. */
  const toFocus = React.useRef<string>(undefined);
  React.useEffect(() => {
    if (toFocus.current) document.getElementById(toFocus.current)?.focus();
    toFocus.current = undefined;
  });

  function onChange(change: Partial<Layout>): void {
    if ('isOpen' in change) toFocus.current = change.isOpen ? tabIdOf(layout.tab) : OPENER_ID;
    storeLayout({ ...layout, ...change });
    setLayout({ ...layout, ...change });
    if (change.isOpen === false && !hasFaults()) onDismiss();
  }

  if (layout.isOpen) return <OpenDock session={session} layout={layout} onChange={onChange} />;
  return (
    <aside id={PANEL_ID} aria-label={LABEL} data-position={position}>
      <button
        id={OPENER_ID}
        type="button"
        className="ahead-opener"
        onClick={() => onChange({ isOpen: true })}
      >
        ◆ Devtools{hasFaults() && <span data-state="failed"> · slowing or failing calls</span>}
      </button>
    </aside>
  );
}
