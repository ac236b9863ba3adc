// Turns runs into rows on a time axis. It knows nothing of how they are drawn.
import type { Visit } from '../engine/navigation';
import { isExcluded, isLive, isPending, isWaiting } from '../engine/run';
import type { Run, Task } from '../engine/run';
import { isGuard } from '../loaders/loader';
import { navigationTiming } from '../router/scrolling';

export type RowKind =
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
  kind: RowKind;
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

type Spans = Map<Task, Span & { kind: RowKind }>;

function kindOf(task: Task): RowKind {
  const { run, source } = task;
  const { status } = task.stage;
  if (status === 'done') return source ?? 'loaded';
  if (isWaiting(task)) return isLive(run) ? 'waiting' : 'skipped';
  if (isPending(task)) return isLive(run) ? 'loading' : 'aborted';
  return status === 'failed' || status === 'redirected' ? status : 'skipped';
}

/** Whether the server's HTML shows the task as settled. */
const isServers = ({ arrival, leftToBrowser }: Visit, task: Task): boolean =>
  arrival === 'resume' && !leftToBrowser.includes(task);

/** The server's part of the first page. */
export interface ServerPart {
  /** What `createHandler` sent as `Server-Timing`, by key. */
  spans: Map<string, Span[]>;
  /** When its response began to arrive, by the browser's clock. */
  arrivedAt?: number;
}

export function readServerPart(): ServerPart {
  const spans = new Map<string, Span[]>();
  const navigation = navigationTiming();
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
  const isLazy = levels[task.level]?.info.lazyLoaders?.includes(task.loader);
  return [
    ...task.needs,
    ...guards.slice(0, task.gate),
    ...(task.kind.followsParents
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

function spansOf(visit: Visit, server: ServerPart, offset: number): Spans {
  const { run } = visit;
  const lastEnd = Math.max(run.startedAt, ...run.tasks.map(({ endedAt = 0 }) => endedAt));
  const now = isLive(run) ? performance.now() : lastEnd;
  const taken = new Map<string, number>();
  const spans: Spans = new Map();
  for (const task of run.tasks) {
    if (isExcluded(task)) continue;
    if (isServers(visit, task)) {
      const name = task.key ?? 'item';
      const index = taken.get(name) ?? 0;
      taken.set(name, index + 1);
      const kind = task.stage.status === 'done' || task.isReload ? 'server' : kindOf(task);
      spans.set(task, { start: 0, end: 0, ...server.spans.get(name)?.[index], kind });
    } else {
      const isGrowing = isPending(task) && isLive(run);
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
function needlessWait(task: Task, { start }: Span, spans: Spans, notBefore: number): number {
  const blockers = blockersOf(task);
  const hasRun = !isWaiting(task) && task.stage.status !== 'skipped';
  if (!task.kind.followsParents || !blockers.length || !hasRun) return 0;
  const unavoidable = blockers.filter(
    ({ loader, isCode, level }) => isGuard(loader) || (isCode && level === task.level),
  );
  return Math.min(start, endOf(spans, blockers)) - Math.max(notBefore, endOf(spans, unavoidable));
}

const NOTES: Partial<Record<Visit['arrival'], string>> = {
  back: ' (Back or Forward)',
  resume: ' (from the server)',
};

export function chartOf(visit: Visit, server: ServerPart): Chart {
  const { run, arrival, leftToBrowser } = visit;
  const isResumed = arrival === 'resume';
  const offset = isResumed ? hydrationOffset(run, server) : 0;
  const spans = spansOf(visit, server, offset);
  const chain = longestChain(run, spans);

  const rows = [...spans].map(([task, span]): Row => {
    const waited = needlessWait(task, span, spans, leftToBrowser.includes(task) ? offset : 0);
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
    title: run.location.pathname + run.location.search + (NOTES[arrival] ?? ''),
    rows: rows.sort((a, b) => Math.round(a.start) - Math.round(b.start)),
    duration: Math.max(0, ...rows.map(({ end }) => end)),
  };
}
