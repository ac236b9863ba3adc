// For development: the options that several public functions have in common. Each is a function, so that a bundler
// drops it with its callers.
import { warnOfOptions } from '../state/optionChecks';
import type { Shape } from '../state/optionChecks';
import type { DefinedLoader, Loader } from './loader';

export const commonOptions = (): Shape => ({
  filter: 'call',
  timeout: 'time',
  onError: 'function',
  serializeError: 'call',
});

export const hostOptions = (): Shape => ({ ...commonOptions(), helpers: 'any', cacheSize: 'number' });

export const componentHostOptions = (): Shape => ({
  ...hostOptions(),
  routes: 'array',
  fallback: 'any',
  render: 'function',
  reloadOnPropsChange: 'call',
});

export const loadOnServerOptions = (): Shape => ({
  ...commonOptions(),
  store: 'object',
  routes: 'array',
  location: 'any',
  helpers: 'any',
  basename: 'string',
  request: 'object',
  signal: 'object',
  cache: 'object',
});

const loadOptions = (): Shape => ({
  key: 'string',
  promise: 'function',
  wait: ['always', 'server', 'never'],
  ssr: 'boolean',
  timeout: 'time',
  retry: 'number',
});

/** Fields of the app's own reach `filter`, so only those that are like ours are named. */
export function warnOfDefinition(loader: DefinedLoader): void {
  const shape: Shape = {
    ...loadOptions(),
    args: 'call',
    needs: 'object',
    guard: 'boolean',
    optional: 'boolean',
    identity: 'call',
    staleTime: 'time',
    staleWhileRevalidate: 'time',
    tags: 'array',
    shared: 'object',
    ...('@pager' in loader && { first: 'any', next: 'call', previous: 'call', maxPages: 'number' }),
  };
  warnOfOptions(`the loader "${loader.key}"`, loader, shape, true);
  warnOfOptions(`shared of "${loader.key}"`, loader.shared || undefined, { ttl: 'time' });
}

const warnedItems = /* @__PURE__ */ new WeakSet<object>();

export function warnOfItem(item: Loader, label: string): void {
  if (warnedItems.has(item)) return;
  warnedItems.add(item);
  warnOfOptions(label, item, { ...loadOptions(), guard: 'any' }, true);
  const ignored = ['staleTime', 'staleWhileRevalidate'].find((name) => name in item);
  if (!ignored) return;
  console.warn(
    `redux-ahead: ${label} is a plain item, so its ${ignored} is ignored. Wrap it in defineLoader().`,
  );
}
