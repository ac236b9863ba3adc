import React from 'react';
import type { ReactElement } from 'react';
import { subscribe } from '../engine/host';
import type { Engine } from '../engine/store';
import { PlaceContext } from '../react/contexts';
import { useOptionChecks } from '../react/devChecks';
import { useEngine } from '../react/useEngine';
import { CacheTab } from './CacheTab';
import { Charts } from './Charts';
import { EVERYTHING, spoilLoads } from './faults';
import type { Fault, Faults } from './faults';
import { restoreLayout, storeLayout } from './layout';
import type { Layout } from './layout';
import { Panel, tabIdOf } from './Panel';
import { addStyles, PANEL_ID } from './styles';
import { useCharts } from './useCharts';
import { createWriteLog } from './writeLog';
import { WritesTab } from './WritesTab';

const POSITIONS = ['bottom-right', 'bottom-left', 'top-right', 'top-left'] as const;

interface DevtoolsProps {
  /** Whether it starts open, until it has been opened or closed in this tab. The default is no. */
  open?: boolean;
  /** The corner of the button that opens it. The default is `bottom-right`. */
  position?: (typeof POSITIONS)[number];
}

const MAX_CHARTS = 10;
/** Milliseconds from a change to the render that shows it, so that the panel adds no render to what it measures. */
const LAG = 100;
/** Milliseconds between renders for ages, which change by themselves. */
const TICK = 1000;

/** While the panel is open, renders it soon after each change to the cache, and each call of the result. */
function useRedraw(engine: Engine, isOpen: boolean): () => void {
  const [, redraw] = React.useReducer((count: number) => count + 1, 0);
  const redrawSoon = React.useRef<() => void>(undefined);
  React.useEffect(() => {
    if (!isOpen) return undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const schedule = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        redraw();
      }, LAG);
    };
    redrawSoon.current = schedule;
    const ticker = setInterval(schedule, TICK);
    const unsubscribe = subscribe(engine, schedule);
    return () => {
      redrawSoon.current = undefined;
      unsubscribe();
      clearInterval(ticker);
      clearTimeout(timer);
    };
  }, [engine, isOpen]);
  return React.useCallback(() => redrawSoon.current?.(), []);
}

/** `current` has a change at once, since a button that sets a fault also starts the load. */
function useFaults(): {
  faults: Faults;
  current: () => Faults;
  setFault: (id: string, fault?: Fault) => void;
} {
  const [faults, setFaults] = React.useState<Faults>(new Map());
  const latest = React.useRef(faults);
  function setFault(id: string, fault?: Fault): void {
    const next = new Map(latest.current);
    if (fault) next.set(id, fault);
    else next.delete(id);
    latest.current = next;
    setFaults(next);
  }
  return { faults, current: React.useCallback(() => latest.current, []), setFault };
}

function StoreDevtools({
  engine,
  open = false,
  position = 'bottom-right',
}: DevtoolsProps & { engine: Engine }): ReactElement | null {
  // It has none on a server, nor while the page hydrates.
  const [layout, setLayout] = React.useState<Layout>();
  const [log] = React.useState(() => createWriteLog(engine));
  const { faults, current: currentFaults, setFault } = useFaults();
  const charts = useCharts(engine, MAX_CHARTS);
  const isOpen = !!layout?.isOpen;
  const redrawSoon = useRedraw(engine, isOpen);
  React.useEffect(addStyles, []);
  React.useEffect(() => setLayout((known) => known ?? restoreLayout(open)), [open]);
  React.useEffect(() => spoilLoads(engine, currentFaults), [engine, currentFaults]);
  React.useEffect(() => log.start(currentFaults, redrawSoon), [log, currentFaults, redrawSoon]);

  /** The id of what to focus after the next render. Opening or closing the panel removes the control that was used. */
  const toFocus = React.useRef<string>(undefined);
  React.useEffect(() => {
    if (toFocus.current) document.getElementById(toFocus.current)?.focus();
    toFocus.current = undefined;
  });
  if (!layout) return null;

  const openerId = `${PANEL_ID}-opener`;
  const onChange = (change: Partial<Layout>): void => {
    if ('isOpen' in change) toFocus.current = change.isOpen ? tabIdOf(layout.tab) : openerId;
    storeLayout({ ...layout, ...change });
    setLayout({ ...layout, ...change });
  };
  if (!isOpen) {
    return (
      <aside id={PANEL_ID} aria-label="redux-ahead devtools" data-position={position}>
        <button
          id={openerId}
          type="button"
          className="ahead-opener"
          onClick={() => onChange({ isOpen: true })}
        >
          ◆ Devtools{faults.size > 0 && <span data-state="failed"> · slowing or failing calls</span>}
        </button>
      </aside>
    );
  }
  const onKeyDown = ({ key, target }: React.KeyboardEvent): void => {
    const clearsFilter = target instanceof HTMLInputElement && !!target.value;
    if (key === 'Escape' && !clearsFilter) onChange({ isOpen: false });
  };
  const clearWrites = (): void => {
    log.clear();
    redrawSoon();
  };
  return (
    <aside
      id={PANEL_ID}
      aria-label="redux-ahead devtools"
      data-position="docked"
      style={{ height: `${layout.height}vh` }}
      onKeyDown={onKeyDown}
    >
      <Panel
        layout={layout}
        onChange={onChange}
        fault={faults.get(EVERYTHING)}
        setFault={(fault) => setFault(EVERYTHING, fault)}
        views={{
          Waterfall: (
            <section className="ahead-details" aria-label="Navigations" tabIndex={0}>
              {charts.length ? <Charts charts={charts} width={900} /> : 'No page has been loaded.'}
            </section>
          ),
          Cache: <CacheTab engine={engine} faults={faults} setFault={setFault} />,
          Writes: <WritesTab writes={log.read()} onClear={clearWrites} />,
        }}
      />
    </aside>
  );
}

/**
 * A panel that shows the waterfall, the cache and the writes. Render it inside `<Provider>`, where it outlasts the pages.
 * In production it renders nothing, and a bundler leaves it out.
 *
 * @example
 * export const wrap = (page: ReactNode) => <>{page}<Devtools /></>; // for startApp and for createHandler
 */
export function Devtools(props: DevtoolsProps): ReactElement | null {
  return process.env.NODE_ENV !== 'production' ? <CheckedDevtools {...props} /> : null;
}

function CheckedDevtools(props: DevtoolsProps): ReactElement {
  useOptionChecks('<Devtools>', props, { open: 'boolean', position: POSITIONS });
  const engine = useEngine(React.useContext(PlaceContext));
  return <StoreDevtools key={engine.id} {...props} engine={engine} />;
}
