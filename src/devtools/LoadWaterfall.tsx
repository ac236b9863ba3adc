import React from 'react';
import type { CSSProperties, ReactElement } from 'react';
import { PlaceContext } from '../react/contexts';
import { useOptionChecks } from '../react/devChecks';
import { useEngine } from '../react/useEngine';
import type { Chart, Row, RowKind } from './chart';
import { useCharts } from './useCharts';

interface LoadWaterfallProps {
  /** Whether it starts unfolded. The default is yes. */
  open?: boolean;
  /** How many navigations it keeps. The default is 10. */
  limit?: number;
}

const COLOURS: Record<RowKind, string> = {
  loaded: '#60a5fa',
  waiting: '#9ca3af',
  loading: '#93c5fd',
  server: '#a78bfa',
  cached: '#4ade80',
  prefetched: '#2dd4bf',
  joined: '#a3e635',
  streamed: '#f0abfc',
  redirected: '#fbbf24',
  aborted: '#9ca3af',
  skipped: '#9ca3af',
  failed: '#f87171',
};
const CHAIN = '#fde047';
const MUTED = '#a8b1c1';
const BACKGROUND = '#111827';
/** The shortest axis, in milliseconds. On a shorter one, a cached value would seem to have waited. */
const MIN_AXIS = 20;

// Set through the DOM, never in the server's HTML, so a strict content security policy allows them.
const PANEL: CSSProperties = {
  position: 'fixed',
  right: 12,
  bottom: 12,
  zIndex: 2147483647,
  boxSizing: 'border-box',
  maxWidth: 'calc(100vw - 24px)',
  maxHeight: '55vh',
  overflow: 'auto',
  padding: '0 10px',
  borderRadius: 8,
  background: BACKGROUND,
  color: '#f3f4f6',
  boxShadow: '0 0 0 1px #374151, 0 4px 20px #0006',
  font: 'clamp(10px, 2.8vw, 12px)/1.6 ui-monospace, Menlo, Consolas, monospace',
  textAlign: 'left',
  colorScheme: 'dark',
  overscrollBehavior: 'contain',
};
const ROW: CSSProperties = {
  display: 'grid',
  gridTemplateColumns: 'minmax(13ch, 22%) 1fr 18ch',
  gap: 8,
  alignItems: 'center',
};
const SUMMARY: CSSProperties = {
  position: 'sticky',
  top: 0,
  padding: '8px 0',
  background: BACKGROUND,
  cursor: 'pointer',
  fontWeight: 700,
};
const CLIPPED: CSSProperties = { overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' };

const ms = (time: number): string => `${Math.round(time)} ms`;

function RowView({ row, scale }: { row: Row; scale: number }): ReactElement {
  const { name, kind, start, end, isOnLongestChain, waitedForParents } = row;
  const share = (time: number): string => `${(time / scale) * 100}%`;
  return (
    <li
      data-kind={kind}
      data-longest-chain={isOnLongestChain || undefined}
      title={`${name}: waited ${ms(start)}, ran ${ms(end - start)}`}
    >
      <div style={ROW}>
        <span style={{ ...CLIPPED, color: isOnLongestChain ? CHAIN : undefined }}>
          <span style={{ display: 'inline-block', width: '2ch' }}>
            {isOnLongestChain && (
              <span role="img" aria-label="on the longest chain">
                ◆
              </span>
            )}
          </span>
          {name}
        </span>
        <span style={{ display: 'flex', alignItems: 'center' }}>
          <span style={{ width: share(start), borderTop: `1px dotted ${MUTED}` }} />
          <span
            style={{
              width: share(end - start),
              minWidth: 3,
              height: 10,
              borderRadius: 2,
              background: COLOURS[kind],
            }}
          />
        </span>
        <span style={{ ...CLIPPED, color: COLOURS[kind] }}>
          {kind} {end - start >= 1 && ms(end - start)}
        </span>
      </div>
      {waitedForParents && (
        <div style={{ color: '#fdba74', paddingLeft: '2ch' }}>
          ↳ only waited for its parents: defineLoader would start it {ms(waitedForParents)} sooner
        </div>
      )}
    </li>
  );
}

function ChartView({ chart: { title, rows, duration } }: { chart: Chart }): ReactElement {
  const scale = Math.max(duration, MIN_AXIS);
  return (
    <section
      aria-label={title}
      style={{ width: 560, maxWidth: '100%', padding: '6px 0 8px', borderTop: '1px solid #374151' }}
    >
      <div style={{ ...CLIPPED, fontWeight: 700 }}>{title}</div>
      <div style={{ ...ROW, color: MUTED }}>
        <span />
        <span style={{ display: 'flex', justifyContent: 'space-between', borderBottom: '1px solid #374151' }}>
          <span>0</span>
          <span>{ms(scale)}</span>
        </span>
      </div>
      <ul style={{ listStyle: 'none', margin: 0, padding: 0 }}>
        {rows.map((row, index) => (
          <RowView key={index} row={row} scale={scale} />
        ))}
      </ul>
    </section>
  );
}

/** A panel that draws each navigation as bars on a time axis. Render it anywhere inside `<Provider>`. */
export function LoadWaterfall(props: LoadWaterfallProps): ReactElement | null {
  const { open = true, limit = 10 } = props;
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('<LoadWaterfall>', props, { open: 'boolean', limit: 'number' });
  }
  const charts = useCharts(useEngine(React.useContext(PlaceContext)), limit);
  if (!charts.length) return null;
  return (
    <details open={open} aria-label="Load waterfall" style={PANEL}>
      <summary style={SUMMARY}>Load waterfall</summary>
      <div style={{ color: MUTED, paddingBottom: 6 }}>
        <span style={{ color: CHAIN }}>◆</span> longest chain · dotted: waiting · solid: running
      </div>
      {charts.map((chart) => (
        <ChartView key={chart.id} chart={chart} />
      ))}
    </details>
  );
}
