import React from 'react';
import type { CSSProperties, ReactElement } from 'react';
import { PlaceContext } from '../react/contexts';
import { useOptionChecks } from '../react/devChecks';
import { useEngine } from '../react/useEngine';
import { Charts } from './Charts';
import { recordCharts } from './recordCharts';
import type { NumberedChart } from './recordCharts';

interface LoadWaterfallProps {
  /** Whether it starts unfolded. The default is yes. */
  open?: boolean;
  /** How many navigations it keeps. The default is 10. */
  limit?: number;
}

const BACKGROUND = '#111827';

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
const SUMMARY: CSSProperties = {
  position: 'sticky',
  top: 0,
  padding: '8px 0',
  background: BACKGROUND,
  cursor: 'pointer',
  fontWeight: 700,
};

/** A panel that draws each navigation as bars on a time axis. Render it anywhere inside `<Provider>`. */
export function LoadWaterfall(props: LoadWaterfallProps): ReactElement | null {
  const { open = true, limit = 10 } = props;
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('<LoadWaterfall>', props, { open: 'boolean', limit: 'number' });
  }
  const engine = useEngine(React.useContext(PlaceContext));
  const [charts, setCharts] = React.useState<NumberedChart[]>([]);
  React.useEffect(() => recordCharts(engine, limit, setCharts), [engine, limit]);
  if (!charts.length) return null;
  return (
    <details open={open} aria-label="Load waterfall" style={PANEL}>
      <summary style={SUMMARY}>Load waterfall</summary>
      <Charts charts={charts} width={560} />
    </details>
  );
}
