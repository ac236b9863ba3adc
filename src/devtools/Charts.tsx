// Draws charts. Styles are set through the DOM, never in the server's HTML, so a strict content security policy allows them.
import React from 'react';
import type { CSSProperties, ReactElement } from 'react';
import type { Chart, Row, RowKind } from './chart';
import type { NumberedChart } from './recordCharts';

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
/** The shortest axis, in milliseconds. On a shorter one, a cached value would seem to have waited. */
const MIN_AXIS = 20;

const ROW: CSSProperties = {
  display: 'grid',
  gridTemplateColumns: 'minmax(13ch, 22%) 1fr 18ch',
  gap: 8,
  alignItems: 'center',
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

function ChartView({
  chart: { title, rows, duration },
  width,
}: {
  chart: Chart;
  width: number;
}): ReactElement {
  const scale = Math.max(duration, MIN_AXIS);
  return (
    <section
      aria-label={title}
      style={{ width, maxWidth: '100%', padding: '6px 0 8px', borderTop: '1px solid #374151' }}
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

/** `width` is the most that a chart takes, in pixels. */
export function Charts({ charts, width }: { charts: NumberedChart[]; width: number }): ReactElement {
  return (
    <>
      <div style={{ color: MUTED, paddingBottom: 6 }}>
        <span style={{ color: CHAIN }}>◆</span> longest chain · dotted: waiting · solid: running
      </div>
      {charts.map((chart) => (
        <ChartView key={chart.id} chart={chart} width={width} />
      ))}
    </>
  );
}
