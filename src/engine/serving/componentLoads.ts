import type { DefinedLoader } from '../../loaders/loader';
import { TO_ENTRIES } from '../publishing';
import { openAlone, planLoader, releaseRun } from '../run';
import type { Rules, Run, Scope, Task } from '../run';
import { leaveHandover } from '../store';
import type { Engine } from '../store';
import { createResponseDraft, warnOfLateWrites } from './responseDraft';
import { serverDefaultsOf } from './serve';

/** The loads that the components of one render ask for. */
interface ComponentLoads {
  /** The task of an entry, which begins at the end of the tick if it is new. */
  load(page: Run, scope: Scope, entry: { id: string; loader: DefinedLoader; args: unknown }): Task;
  release(): void;
}

const always = (): boolean => true;

/** A request loads each entry once, so whatever it has for one is taken, a failure too. */
export function createComponentLoads(onCrash: (error: unknown) => void): ComponentLoads {
  const rules: Rules = { reuses: always, servesRequest: true, publisher: TO_ENTRIES, onCrash };
  // One render may have several stores.
  const byStore = new Map<Engine, Map<string, Task>>();
  return {
    load(page, scope, { id, loader, args }) {
      const tasks = byStore.get(page.engine) ?? new Map<string, Task>();
      let task = tasks.get(id);
      if (!task) {
        task = planLoader(page, scope, rules, loader, args);
        byStore.set(page.engine, tasks.set(id, task));
        openAlone(task.run, always);
      }
      return task;
    },
    release() {
      for (const tasks of byStore.values()) tasks.forEach(({ run }) => releaseRun(run));
      byStore.clear();
    },
  };
}

/** For a store that `loadOnServer` has not used. No response will have its headers. */
function beginWithoutRequest(engine: Engine): Scope {
  const { headers, headersFor, accept } = createResponseDraft();
  const scope: Scope = { headersFor, accept };
  if (process.env.NODE_ENV !== 'production') warnOfLateWrites(headers);
  leaveHandover(engine, { scope });
  return scope;
}

/** A host's `settings`, with the request that its store was loaded for. */
export function serverScopeOf(engine: Engine, settings: Scope): Scope {
  const { request, headersFor, intercept, accept }: Scope =
    engine.handover?.scope ?? beginWithoutRequest(engine);
  return { ...settings, ...serverDefaultsOf(settings), request, headersFor, intercept, accept };
}
