// The open panel: its handle, its tabs, and the switch for all calls.
import React from 'react';
import type { KeyboardEvent, PointerEvent, ReactElement, ReactNode } from 'react';
import { EVERYTHING } from './faults';
import type { Fault } from './faults';
import { MAX_HEIGHT, MIN_HEIGHT, TABS, withinBounds } from './layout';
import type { Layout } from './layout';
import { PANEL_ID } from './styles';

interface LayoutProps {
  layout: Layout;
  onChange: (change: Partial<Layout>) => void;
}

const HEIGHT_STEP = 5;

function Handle({ layout: { height }, onChange }: LayoutProps): ReactElement {
  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowUp: HEIGHT_STEP, ArrowDown: -HEIGHT_STEP }[event.key];
    if (!step) return;
    event.preventDefault();
    onChange({ height: withinBounds(height + step) });
  }
  function onPointerMove({ currentTarget, pointerId, clientY }: PointerEvent): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    onChange({ height: withinBounds(100 * (1 - clientY / window.innerHeight)) });
  }
  return (
    <div
      role="separator"
      aria-label="Height of the panel"
      aria-valuenow={height}
      aria-valuemin={MIN_HEIGHT}
      aria-valuemax={MAX_HEIGHT}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={onPointerMove}
    />
  );
}

export const tabIdOf = (tab: Layout['tab']): string => `${PANEL_ID}-${tab}`;

function Tabs({ layout: { tab: current }, onChange }: LayoutProps): ReactElement {
  function onKeyDown(event: KeyboardEvent): void {
    const at = TABS.indexOf(current);
    const index = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    const tab = index !== undefined && TABS[(index + TABS.length) % TABS.length];
    if (!tab) return;
    event.preventDefault();
    onChange({ tab });
    document.getElementById(tabIdOf(tab))?.focus();
  }
  return (
    <div role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {TABS.map((tab) => (
        <button
          key={tab}
          id={tabIdOf(tab)}
          type="button"
          role="tab"
          aria-selected={tab === current}
          aria-controls={`${tabIdOf(tab)}-view`}
          tabIndex={tab === current ? 0 : -1}
          onClick={() => onChange({ tab })}
        >
          {tab}
        </button>
      ))}
    </div>
  );
}

interface Props extends LayoutProps {
  faults: ReadonlyMap<string, Fault>;
  setFault: (id: string, fault: Fault | undefined) => void;
  onRestore: () => void;
  views: Record<Layout['tab'], ReactNode>;
}

export function Panel({ layout, onChange, faults, setFault, onRestore, views }: Props): ReactElement {
  const fault = faults.get(EVERYTHING);
  return (
    <>
      <Handle layout={layout} onChange={onChange} />
      <div className="ahead-bar ahead-tools">
        <Tabs layout={layout} onChange={onChange} />
        <span className="ahead-gap" />
        {faults.size > 0 && (
          <button
            type="button"
            data-state="failed"
            title={[...faults]
              .map(([id, each]) => `${each}: ${id === EVERYTHING ? 'all calls' : id}`)
              .join('\n')}
            onClick={onRestore}
          >
            Restore {faults.size}
          </button>
        )}
        <select
          aria-label="All loads and writes"
          data-state={fault && 'failed'}
          value={fault ?? ''}
          onChange={({ target }) => setFault(EVERYTHING, (target.value || undefined) as Fault | undefined)}
        >
          <option value="">Calls: normal</option>
          <option value="slow">Calls: slow</option>
          <option value="fail">Calls: failing</option>
        </select>
        <button type="button" aria-label="Close the devtools" onClick={() => onChange({ isOpen: false })}>
          ✕
        </button>
      </div>
      {/* A hidden view keeps its filter and its selection. */}
      {TABS.map((tab) => (
        <div
          key={tab}
          id={`${tabIdOf(tab)}-view`}
          role="tabpanel"
          aria-labelledby={tabIdOf(tab)}
          hidden={tab !== layout.tab}
        >
          {views[tab]}
        </div>
      ))}
    </>
  );
}
