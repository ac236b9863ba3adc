// What all kinds of scenario are played with.
import { applyMiddleware, combineReducers, legacy_createStore } from '@reduxjs/toolkit';
import * as scheduler from 'scheduler';

export async function flushPromises() {
  for (let round = 0; round < 40; round++) await undefined;
}

/** Plays the steps in order. Each call of `run` gets those up to the next that lets React render. */
export async function playSteps(scenario, commands, run) {
  const steps = [...scenario.steps];
  while (steps.length) {
    await run(async () => {
      let step;
      do {
        step = steps.shift();
        commands[step.command.type](step.command);
        if (step.then === 'promises') await flushPromises();
      } while (step.then !== 'render' && steps.length);
    });
  }
}

/** Absent with `--real`, where the bundle has the scheduler that browsers get. */
const renderAll = scheduler.unstable_flushAllWithoutAsserting;

export const isRealScheduler = !renderAll;

const whenReactIsIdle = () =>
  new Promise((resolve) =>
    scheduler.unstable_scheduleCallback(scheduler.unstable_IdlePriority, () => resolve()),
  );

/**
 * On React's mock scheduler, React renders when it is told to, so a seed always plays the same. React holds some
 * commits back on a timer, which `isReady` waits for.
 */
export async function settleDown(isReady = () => true) {
  const deadline = Date.now() + 2000;
  for (;;) {
    if (renderAll) {
      do await flushPromises();
      while (renderAll());
    } else {
      for (let round = 0; round < 6; round++) await whenReactIsIdle();
    }
    if (isReady() || Date.now() > deadline) return;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** The engine's timers. React's own are all shorter than a second. */
export const timers = new Set();
const { setTimeout: set, clearTimeout: clear } = globalThis;
globalThis.setTimeout = (run, ms, ...rest) => {
  const timer = set(run, ms, ...rest);
  if (ms >= 1000) timers.add(timer);
  return timer;
};
globalThis.clearTimeout = (timer) => (timers.delete(timer), clear(timer));

export function createStore({ reducer }, world, state?) {
  const facts = { isOpen: false, subscribers: 0 };
  const pairing = () => (next) => (action) => {
    if (action.type.endsWith('_GLOBAL_LOAD')) {
      const opens = action.type.includes('BEGIN');
      if (opens === facts.isOpen) world.breaches.push(`${action.type} is unpaired`);
      facts.isOpen = opens;
    }
    return next(action);
  };
  const thunks = (api) => (next) => (action) =>
    action.call ? action(api.dispatch, api.getState) : next(action);
  const store = legacy_createStore(
    combineReducers({ reduxAsyncConnect: reducer }),
    state,
    applyMiddleware(thunks, pairing),
  );
  const subscribe = (listener) => {
    const unsubscribe = store.subscribe(listener);
    facts.subscribers++;
    return () => (facts.subscribers--, unsubscribe());
  };
  return { facts, store: { ...store, subscribe } };
}
