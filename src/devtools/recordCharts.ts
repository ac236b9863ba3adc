import { subscribe } from '../engine/host';
import { currentSwitcher } from '../engine/navigation';
import type { Visit } from '../engine/navigation';
import { isLive, isPending } from '../engine/run';
import { currentCache } from '../engine/store';
import type { Engine } from '../engine/store';
import { chartOf, readServerPart } from './chart';
import type { Chart } from './chart';

/** Redraws growing bars this often, in milliseconds. */
const TICK = 100;

const isComplete = ({ run }: Visit): boolean => !isLive(run) || (!!run.outcome && !run.tasks.some(isPending));

export type NumberedChart = Chart & { id: number };

/** Gives `draw` the charts of the last `limit` navigations, newest first, until the result is called. */
export function recordCharts(
  engine: Engine,
  limit: number,
  draw: (charts: NumberedChart[]) => void,
): () => void {
  const serverPart = readServerPart();
  const seen = new WeakSet<Visit>();
  /** A visit is let go once it has been drawn complete: it holds its page's values, and a reload would redraw it. */
  let records: { id: number; visit?: Visit; chart?: Chart }[] = [];
  let count = 0;
  let resets: number | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const record = (): void => {
    // After a sign-out, the next visitor must not read where the last one went.
    if (resets !== currentCache(engine).resets) records = [];
    resets = currentCache(engine).resets;
    const visit = currentSwitcher(engine)?.latest;
    if (visit && !seen.has(visit)) {
      seen.add(visit);
      records = [{ id: count++, visit }, ...records].slice(0, limit);
    }
    if (!records.some((each) => each.visit)) return;
    for (const each of records) {
      if (!each.visit) continue;
      each.chart = chartOf(each.visit, serverPart);
      if (isComplete(each.visit)) each.visit = undefined;
    }
    // Drawn on a timer, so that the panel adds no render to the navigation that it measures.
    timer ??= setTimeout(() => {
      timer = undefined;
      draw(records.flatMap(({ id, chart }) => (chart ? { ...chart, id } : [])));
      record();
    }, TICK);
  };

  const unsubscribe = subscribe(engine, record);
  record();
  return () => {
    unsubscribe();
    clearTimeout(timer);
  };
}
