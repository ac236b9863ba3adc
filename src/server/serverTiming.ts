import type { ServerResult } from '../engine/serving';

/** A key as a header token. `decodeURIComponent` gives it back. */
const tokenOf = (key = 'item'): string =>
  key.replace(/[^\w.-]+/g, (text) =>
    [...new TextEncoder().encode(text)]
      .map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`)
      .join(''),
  );

/** Proxies refuse large headers. */
const MAX_METRICS = 50;

/** One metric per loader, and `render`. The format has no start time, so the description holds it. */
export function serverTiming(timings: ServerResult['timings']): string {
  return timings
    .slice(-MAX_METRICS)
    .map(
      ({ key, start, duration }) =>
        `${tokenOf(key)};dur=${duration.toFixed(1)};desc="start ${start.toFixed(1)}"`,
    )
    .join(', ');
}
