import type { ServerRecord } from '../../state/types';
import { isDone } from '../run';
import type { Run, Task } from '../run';

export type RecordAddress = Pick<ServerRecord, 'pathname' | 'search'>;

/** `left` is for the browser to load, as is a redirect that it is to follow. */
function noteOf(task: Task): ServerRecord['unfinished'][string] {
  if (task.stage.status === 'failed') return { status: 'failed', error: task.stage.error };
  if (task.stage.status === 'redirected' && task.holds) return { status: 'redirected' };
  return { status: task.stage.status === 'skipped' ? 'skipped' : 'left' };
}

/** What the server writes down for the browser's first render, which reads it in navigation/firstPage.ts. */
export function recordOf(run: Run, { pathname, search }: RecordAddress): ServerRecord {
  const unfinished: ServerRecord['unfinished'] = {};
  for (const task of run.tasks) if (!isDone(task)) unfinished[task.id] = noteOf(task);
  return search === undefined ? { pathname, unfinished } : { pathname, search, unfinished };
}
