// The line by which the devtools reach each load, in development.
import type { LoadControls } from '../loads';
import { privateState } from '../store';
import type { Engine } from '../store';
import type { Task } from './types';

/** Stands between each load and its `promise`, which `call` calls. */
type LoadInspector = (task: Task, controls: LoadControls, call: () => unknown) => unknown;

const inspectorOf = /* @__PURE__ */ privateState<Engine, { inspect?: LoadInspector }>(() => ({}));

export function setLoadInspector(engine: Engine, inspect: LoadInspector | undefined): void {
  inspectorOf(engine).inspect = inspect;
}

export const callInspected: LoadInspector = (task, controls, call) => {
  const inspect = process.env.NODE_ENV !== 'production' && inspectorOf(task.run.engine).inspect;
  return inspect ? inspect(task, controls, call) : call();
};
