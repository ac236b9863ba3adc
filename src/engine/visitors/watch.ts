// Connects a store in the browser to this part: its runs to the doorkeeper, and its identities to the other tabs.
import { isIdentity } from '../../loaders/loader';
import { setDoorkeeper } from '../run';
import type { Task } from '../run';
import { atEndOfTick, invalidateNow, privateState } from '../store';
import type { Engine } from '../store';
import { admit, doubtVisitor, hasAnswered, witnessesOf } from './doubt';
import { addIdentity, expectEcho, identitiesOf } from './identity';
import { isRevisited, openLine } from './tabs';
import type { Line } from './tabs';

function onMessage(engine: Engine, key: unknown): void {
  const identity = identitiesOf(engine).get(String(key));
  if (!identity) return;
  expectEcho(identity);
  // With no answer to compare the next with, or nothing on screen to ask, no value can be trusted.
  const canAsk = witnessesOf(engine).some((task) => task.key === key && hasAnswered(task));
  invalidateNow(engine, canAsk ? { key: identity.loader.key } : {});
}

const watchOf = /* @__PURE__ */ privateState<Engine, { hosts: number; line?: Line }>(() => ({ hosts: 0 }));

/** For a host that starts. The line to the other tabs is open from the first use of an `identity` until every result has been called. */
export function watchVisitor(engine: Engine): () => void {
  const watch = watchOf(engine);
  const onClaim = (task: Task): void => {
    const { loader } = task;
    if (!isIdentity(loader) || !watch.hosts) return;
    const isFirst = !identitiesOf(engine).has(loader.key);
    watch.line ??= openLine(
      (key) => onMessage(engine, key),
      () => doubtVisitor(engine),
    );
    addIdentity(engine, loader, () => watch.line?.announce(loader.key));
    const mayBeFromCache = isFirst && isRevisited() && hasAnswered(task);
    if (mayBeFromCache) atEndOfTick(engine, () => doubtVisitor(engine));
  };
  watch.hosts++;
  setDoorkeeper(engine, { onClaim, admit });
  return () => {
    watch.hosts--;
    if (watch.hosts) return;
    watch.line?.close();
    watch.line = undefined;
  };
}
