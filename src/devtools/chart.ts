// Turns runs into rows on a time axis. It knows nothing of how they are drawn.
import { isPending } from '../engine/engine';
import type { Run, Task } from '../engine/types';

export type Kind =
  | 'loaded'
  | 'waiting'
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

type Spans = Map<Task, Span & { kind: Kind }>;

function kindOf(task: Task): Kind {
  if (!isPending(task)) return task.status === 'done' ? (task.source ?? 'loaded') : (task.status as Kind);
  if (task.status === 'waiting') return task.run.phase === 'live' ? 'waiting' : 'skipped';
  return task.run.phase === 'live' ? 'loading' : 'aborted';
}

/** The server's part of the first page. */
export interface ServerPart {
  /** What `createHandler` sent as `Server-Timing`, by key. */
  spans: Map<string, Span[]>;
  /** When its response began to arrive, by the browser's clock. */
  arrivedAt?: number;
}

export function readServerPart(): ServerPart {
  const spans = new Map<string, Span[]>();
  const [navigation] = ((performance as Partial<Performance>).getEntriesByType?.('navigation') ??
    []) as Partial<PerformanceNavigationTiming>[];
  for (const { name, duration, description } of navigation?.serverTiming ?? []) {
    const start = Number(/^start ([\d.]+)$/.exec(description)?.[1]);
    if (Number.isNaN(start)) continue;
    const key = decodeURIComponent(name);
    spans.set(key, [...(spans.get(key) ?? []), { start, end: start + duration }]);
  }
  return { spans, arrivedAt: navigation?.responseStart };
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

/** Where hydration began on the axis. The response left as the server's part ended, so no clocks are compared. */
function hydrationOffset(run: Run, { spans, arrivedAt = run.startedAt }: ServerPart): number {
  return Math.max(0, ...[...spans.values()].flat().map(({ end }) => end)) + run.startedAt - arrivedAt;
}

const endOf = (spans: Spans, tasks: Task[]): number =>
  Math.max(0, ...tasks.map((task) => spans.get(task)?.end ?? 0));

function spansOf(run: Run, server: ServerPart, offset: number): Spans {
  const lastEnd = Math.max(run.startedAt, ...run.tasks.map(({ endedAt = 0 }) => endedAt));
  const now = run.phase === 'live' ? performance.now() : lastEnd;
  const taken = new Map<string, number>();
  const spans: Spans = new Map();
  for (const task of run.tasks) {
    if (task.status === 'left') continue;
    if (run.arrival === 'resume' && !task.wasLeft) {
      const name = task.key ?? 'item';
      const index = taken.get(name) ?? 0;
      taken.set(name, index + 1);
      const kind = task.status === 'done' || task.isReload ? 'server' : kindOf(task);
      spans.set(task, { start: 0, end: 0, ...server.spans.get(name)?.[index], kind });
    } else {
      const isGrowing = isPending(task) && run.phase === 'live';
      const end = (isGrowing ? now : (task.endedAt ?? now)) - run.startedAt + offset;
      // The server began a streamed load as soon as it could, long before the browser took it up.
      const start =
        task.source === 'streamed'
          ? endOf(spans, blockersOf(task))
          : (task.startedAt ?? Infinity) - run.startedAt + offset;
      spans.set(task, { start: Math.min(start, end), end, kind: kindOf(task) });
    }
  }
  return spans;
}

/** From the last task that held the page, back through whatever each waited for longest. */
function longestChain(run: Run, spans: Spans): Set<Task> {
  const lastOf = (tasks: Task[]): Task | undefined =>
    tasks.find((task) => spans.get(task)?.end === endOf(spans, tasks));
  const chain = new Set<Task>();
  let task = lastOf(run.declared.flat().filter(({ holds }) => holds));
  for (; task && !chain.has(task); task = lastOf(blockersOf(task))) chain.add(task);
  return chain;
}

/** How much sooner a plain item would have started as a defined loader. */
function needlessWait(task: Task, { start }: Span, spans: Spans, offset: number): number {
  const blockers = blockersOf(task);
  const hasRun = task.status !== 'waiting' && task.status !== 'skipped';
  if (task.entry || task.isCode || !blockers.length || !hasRun) return 0;
  const unavoidable = blockers.filter(
    ({ isGuard, isCode, level }) => isGuard || (isCode && level === task.level),
  );
  return (
    Math.min(start, endOf(spans, blockers)) - Math.max(task.wasLeft ? offset : 0, endOf(spans, unavoidable))
  );
}

export function chartOf(run: Run, title: string, server: ServerPart): Chart {
  const isResumed = run.arrival === 'resume';
  const offset = isResumed ? hydrationOffset(run, server) : 0;
  const spans = spansOf(run, server, offset);
  const chain = longestChain(run, spans);

  const rows = [...spans].map(([task, span]): Row => {
    const waited = needlessWait(task, span, spans, offset);
    return {
      ...span,
      name: task.isCode ? '(lazy code)' : (task.key ?? '(no key)'),
      isOnLongestChain: chain.has(task) && span.end - span.start >= 1,
      waitedForParents: waited >= NOTICEABLE ? waited : undefined,
    };
  });
  const render = isResumed && server.spans.get('render')?.slice(-1)[0];
  if (render) rows.push({ ...render, name: '(render)', kind: 'server', isOnLongestChain: false });
  return {
    title,
    rows: rows.sort((a, b) => Math.round(a.start) - Math.round(b.start)),
    duration: Math.max(0, ...rows.map(({ end }) => end)),
  };
}
