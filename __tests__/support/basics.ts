import { combineReducers, configureStore } from '@reduxjs/toolkit';
import { reducer } from 'redux-ahead';

/** What has been logged as a warning or an error. Reading it excuses it. */
export const takeLogs = () => (globalThis as { unreadLogs?: string[] }).unreadLogs!.splice(0).join('\n');

/** Lets every promise that can settle do so. It waits for no timer. */
export async function flushPromises() {
  for (let round = 0; round < 50; round++) await Promise.resolve();
}

/** A loader's `promise` that the test settles by hand. */
export function source() {
  const calls = [];
  const promise = (context) =>
    new Promise((resolve, reject) => {
      calls.push({ context, args: context?.args, signal: context?.signal, resolve, reject });
    });
  return Object.defineProperty(Object.assign(promise, { calls }), 'last', { get: () => calls.at(-1) });
}

/** A store with Redux Toolkit's default checks, which records its actions. */
export function makeStore(
  preloadedState?,
  { reducers = {}, middleware = [], wrapRoot = (root) => root, checks = true } = {},
) {
  const actions = [];
  const record = () => (next) => (action) => {
    actions.push(action);
    return next(action);
  };
  const slices = { reduxAsyncConnect: reducer, ...reducers };
  const store = configureStore({
    reducer: wrapRoot(combineReducers(slices)),
    preloadedState,
    middleware: (defaults) =>
      defaults({
        immutableCheck: checks,
        serializableCheck: checks,
      }).concat(record, ...middleware),
  });
  return Object.assign(store, {
    actions,
    /** redux-connect's actions, as `LOAD key`. */
    log: () =>
      actions
        .filter(({ type }) => type.startsWith('@redux-conn/'))
        .map(({ type, payload }) =>
          `${type.replace('@redux-conn/', '').replace('_GLOBAL_LOAD', '')} ${payload?.key ?? ''}`.trim(),
        ),
    slice: () => store.getState().reduxAsyncConnect,
  });
}

export async function inProduction(work) {
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = 'production';
  try {
    return await work();
  } finally {
    process.env.NODE_ENV = NODE_ENV;
  }
}
