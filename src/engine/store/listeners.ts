// Hooks listen to the engine rather than the store, so they hear of a change only after it has caught up.
import type { EngineRecord, Work } from './engine';

/** Before React 18, each listener would render on its own, and a child could be ahead of its parent. */
export function setRenderBatching(engine: EngineRecord, inOneRender: (tell: Work) => void): void {
  engine.inOneRender = inOneRender;
}

const call = (work: Work): void => work();

/** Says that something may have changed. Those who wait are asked last, since a listener may start more work. */
export function notify(engine: EngineRecord): void {
  const { watch, inOneRender = call } = engine;
  if (watch) inOneRender(() => watch.listeners.forEach(call));
  engine.conditions?.forEach(call);
}

/** Resolves once `isMet`, which is asked now and after each change. */
export function waitUntil(engine: EngineRecord, isMet: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const check = (): unknown => isMet() && engine.conditions?.delete(check) && resolve();
    (engine.conditions ??= new Set()).add(check);
    check();
  });
}
