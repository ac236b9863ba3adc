// The edits made to one value, in order, so that any of them can be taken back and the later ones stay. Each step
// leads to the next and none to the one before, so a step lasts only while someone may undo it or an earlier one.
export type Edit = (value: unknown) => unknown;

interface StepRecord {
  readonly log: LogRecord;
  readonly edit: Edit;
  readonly number: number;
  /** The log's `folds` when it was made. */
  readonly folds: number;
  /** The value without it and without the steps that follow. */
  before: unknown;
  next?: StepRecord;
  isUndone?: boolean;
  /** Later edits have been folded into `before`. */
  isPassed?: boolean;
}

export type Step = Readonly<StepRecord>;

interface LogRecord {
  /** The steps of unanswered writes, oldest first. */
  readonly open: Set<StepRecord>;
  last?: StepRecord;
  count: number;
  folds: number;
  /** A fold has moved an edit beneath one that may yet be run again. */
  isReordered?: boolean;
}

export type Log = Readonly<LogRecord>;

export const createLog = (): Log => ({ open: new Set(), count: 0, folds: 0 });

/** How many settled edits are kept behind an unanswered one. Within that, a failure keeps the others in their order. */
const MAX_TRAILING = 20;

/** An edit that throws has changed something that an undone one had added, so it goes with that. */
export function applyIfItFits(edit: Edit, value: unknown): unknown {
  try {
    return edit(value);
  } catch {
    return value;
  }
}

/** Puts the settled edits beneath the open ones, and forgets them. */
function fold(log: LogRecord, oldest: StepRecord): void {
  const open: StepRecord[] = [];
  for (let step: StepRecord | undefined = oldest; step; step = step.next) {
    if (log.open.has(step)) open.push(step);
    else if (!step.isUndone) {
      for (const earlier of open) earlier.before = applyIfItFits(step.edit, earlier.before);
      log.isReordered ||= open.length > 1;
    }
  }
  open.forEach((step, index) => Object.assign(step, { next: open[index + 1], isPassed: true }));
  log.last = open[open.length - 1];
  log.folds++;
}

function tidy(log: LogRecord): void {
  const [oldest] = log.open;
  if (!oldest) log.isReordered = false;
  else if (oldest.isPassed || log.count - oldest.number - log.open.size > MAX_TRAILING) fold(log, oldest);
}

/** Records that `edit` has been applied to `before`. One that `isOpen` must be kept or undone. */
export function addStep(log: LogRecord, edit: Edit, before: unknown, isOpen: boolean): Step {
  const step: StepRecord = { log, edit, before, number: log.count++, folds: log.folds };
  if (log.last) log.last.next = step;
  log.last = step;
  if (isOpen) log.open.add(step);
  else tidy(log);
  return step;
}

export function keepStep(step: Step): void {
  if (step.log.open.delete(step)) tidy(step.log);
}

// @mutant replay
function replay(base: unknown, first: StepRecord | undefined): unknown {
  let value = base;
  for (let step = first; step; step = step.next) {
    step.before = value;
    if (!step.isUndone) value = applyIfItFits(step.edit, value);
  }
  return value;
}

/** Gives the value without the step, unless that is no longer known. Either way it may not be exact. */
export function undoStep(step: StepRecord): { undone?: { value: unknown }; isExact: boolean } {
  const { log } = step;
  if (step.isUndone) return { isExact: true };
  step.isUndone = true;
  const wasOpen = log.open.delete(step);
  if (!wasOpen && step.folds !== log.folds) return { isExact: false };
  const result = { undone: { value: replay(step.before, step.next) }, isExact: !log.isReordered };
  tidy(log);
  return result;
}
