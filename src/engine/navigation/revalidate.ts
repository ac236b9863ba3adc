import { INVALIDATE } from '../../state/actions';
import { isPending, stopRun, whenSettled } from '../run';
import { catchUp } from '../store';
import type { Navigator } from './types';

/** Invalidates everything. If the page `stays`, the result resolves when the loaders that hold it have reloaded. */
export function revalidate(navigator: Navigator, stays: boolean): Promise<unknown> {
  const run = navigator.latest?.run;
  // A page that is being left must not reload.
  if (run && !stays) stopRun(run);
  navigator.host.engine.store.dispatch({ type: INVALIDATE, payload: {} });
  catchUp(navigator.host.engine);
  const tasks = run && stays ? run.tasks : [];
  return Promise.all(tasks.filter((task) => task.holds && isPending(task)).map(whenSettled));
}
