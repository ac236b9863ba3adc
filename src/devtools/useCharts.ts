import React from 'react';
import { currentCache, isPending } from '../engine/engine';
import type { Engine, Run } from '../engine/types';
import { subscribe } from '../engine/watch';
import { chartOf, readServerPart } from './chart';
import type { Chart } from './chart';

/** Redraws growing bars this often, in milliseconds. */
const TICK = 100;

/** The charts of the last `limit` navigations, newest first. */
export function useCharts(engine: Engine, limit: number): (Chart & { id: number })[] {
  const [charts, setCharts] = React.useState<(Chart & { id: number })[]>([]);

  React.useEffect(() => {
    const serverPart = readServerPart();
    const seen = new WeakSet<Run>();
    /** A run is let go once it has been drawn complete: it holds its page's values, and a reload would redraw it. */
    let records: { id: number; run?: Run; chart?: Chart }[] = [];
    let count = 0;
    let resets: number | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;

    const record = (): void => {
      // After a sign-out, the next visitor must not read where the last one went.
      if (resets !== currentCache(engine).resets) records = [];
      resets = currentCache(engine).resets;
      const run = engine.navigator?.latest?.run;
      if (run && !seen.has(run)) {
        seen.add(run);
        records = [{ id: count++, run }, ...records].slice(0, limit);
      }
      if (!records.some((each) => each.run)) return;
      for (const each of records) {
        if (!each.run) continue;
        const { location, arrival, phase, tasks, outcome } = each.run;
        const how =
          arrival === 'resume' ? ' (from the server)' : arrival === 'back' ? ' (Back or Forward)' : '';
        each.chart = chartOf(each.run, location.pathname + location.search + how, serverPart);
        if (phase !== 'live' || (outcome && !tasks.some(isPending))) each.run = undefined;
      }
      // Drawn on a timer, so that the panel adds no render to the navigation that it measures.
      timer ??= setTimeout(() => {
        timer = undefined;
        setCharts(records.flatMap(({ id, chart }) => (chart ? { ...chart, id } : [])));
        record();
      }, TICK);
    };

    const unsubscribe = subscribe(engine, record);
    record();
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, [engine, limit]);
  return charts;
}
