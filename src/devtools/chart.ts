// Turns runs into rows on a time axis. It knows nothing of how they are drawn.
import { isPending } from '../engine/engine';
import type { Run, Task } from '../engine/types';

export type Kind =
  | 'loaded'
  | 'loading'
  | 'cached'
  | 'prefetched'
  | 'joined'
  | 'streamed'
  | 'aborted'
  | 'failed'
  | 'redirected'
  | 'skipped'
  | 'server';

/** Times are milliseconds from the start of the navigation. A row waits from 0 to `start`. */
export interface Row {
  name: string;
  kind: Kind;
  start: number;
  end: number;
  isOnLongestChain: boolean;
  /** How long a plain item waited for nothing but its parent routes. */
  waitedForParents?: number;
}

export interface Chart {
  title: string;
  rows: Row[];
  duration: number;
}

/** Less than this is scheduling, not waiting. */
const NOTICEABLE = 5;

interface Span {
  start: number;
  end: number;
}

function kindOf(task: Task): Kind {
  if (isPending(task)) return task.run.phase === 'live' ? 'loading' : 'aborted';
  return task.status === 'done' ? (task.source ?? 'loaded') : (task.status as Kind);
}

/** What `createHandler` sent as `Server-Timing`, by key. */
export function readServerSpans(): Map<string, Span[]> {
  const spans = new Map<string, Span[]>();
  const [navigation] = ((performance as Partial<Performance>).getEntriesByType?.('navigation') ??
    []) as Partial<PerformanceNavigationTiming>[];
  for (const { name, duration, description } of navigation?.serverTiming ?? []) {
    const start = Number(/^start ([\d.]+)$/.exec(description)?.[1]);
    if (Number.isNaN(start)) continue;
    const key = decodeURIComponent(name);
    spans.set(key, [...(spans.get(key) ?? []), { start, end: start + duration }]);
  }
  return spans;
}

/** The tasks that had to settle before `task` could start. */
function blockersOf(task: Task): Task[] {
  const { guards, declared, tasks, levels } = task.run;
  const isItem = !task.entry && !task.isCode;
  const isLazy = levels[task.level]?.info.lazyLoaders?.includes(task.loader);
  return [
    ...task.needs,
    ...guards.slice(0, task.gate),
    ...(isItem
      ? declared
          .slice(0, task.level)
          .flat()
          .filter(({ holds }) => holds)
      : []),
    ...tasks.filter(({ isCode, level }) => isLazy && isCode && level === task.level),
  ];
}

export function chartOf(run: Run, title: string, serverSpans: Map<string, Span[]>): Chart {
  const isResumed = run.arrival === 'resume';
  // The browser's part is drawn after the server's. The two clocks are never compared.
  const offset = isResumed ? Math.max(0, ...[...serverSpans.values()].flat().map(({ end }) => end)) : 0;
  const lastEnd = Math.max(run.startedAt, ...run.tasks.map(({ endedAt = 0 }) => endedAt));
  const now = run.phase === 'live' ? performance.now() : lastEnd;
  const taken = new Map<string, number>();

  const spans = new Map<Task, Span & { kind: Kind }>();
  for (const task of run.tasks) {
    if (task.status === 'left') continue;
    if (isResumed && !task.wasLeft) {
      const name = task.key ?? 'item';
      const index = taken.get(name) ?? 0;
      taken.set(name, index + 1);
      spans.set(task, {
        start: 0,
        end: 0,
        ...serverSpans.get(name)?.[index],
        kind: task.status === 'done' || task.isReload ? 'server' : kindOf(task),
      });
    } else {
      const end =
        (isPending(task) && run.phase === 'live' ? now : (task.endedAt ?? now)) - run.startedAt + offset;
      const start =
        task.startedAt === undefined ? end : Math.min(end, task.startedAt - run.startedAt + offset);
      spans.set(task, { start, end, kind: kindOf(task) });
    }
  }

  const endOf = (task: Task): number => spans.get(task)?.end ?? 0;
  const lastOf = (tasks: Task[]): Task | undefined =>
    tasks.filter((task) => spans.has(task)).sort((a, b) => endOf(b) - endOf(a))[0];
  const chain = new Set<Task>();
  for (
    let task = lastOf(run.declared.flat().filter(({ holds }) => holds));
    task && !chain.has(task);
    task = lastOf(blockersOf(task))
  )
    chain.add(task);

  const rows = [...spans].map(([task, span]): Row => {
    const blockers = blockersOf(task);
    const unavoidable = Math.max(
      task.wasLeft ? offset : 0,
      ...blockers
        .filter(({ isGuard, isCode, level }) => isGuard || (isCode && level === task.level))
        .map(endOf),
    );
    const waited =
      task.entry || task.isCode || !blockers.length || span.kind === 'skipped' ? 0 : span.start - unavoidable;
    return {
      ...span,
      name: task.isCode ? 'lazy code' : (task.key ?? 'item with no key'),
      isOnLongestChain: chain.has(task) && span.end - span.start >= 1,
      waitedForParents: waited >= NOTICEABLE ? waited : undefined,
    };
  });
  const render = isResumed && serverSpans.get('render')?.slice(-1)[0];
  if (render) rows.push({ ...render, name: 'render', kind: 'server', isOnLongestChain: false });
  return {
    title,
    rows: rows.sort((a, b) => Math.round(a.start) - Math.round(b.start)),
    duration: Math.max(0, ...rows.map(({ end }) => end)),
  };
}
