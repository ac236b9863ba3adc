// What the model test of writes generates: how an app reads three notes, and what happens to it.
import fc from 'fast-check';

export const pick = fc.nat(59);
export const rarely = fc.nat(3).map((n) => n === 3);
const note = fc.constantFrom('1', '1', '2', '3');
const url = fc.constantFrom('/note/1', '/note/1', '/note/2', '/feed', '/feed', '/both/1', '/about');

/** `owned` is read by a component, and declared by no route. */
const reading = fc.record({
  how: fc.constantFrom('always', 'always', 'never', 'owned'),
  isFresh: rarely,
  showsStale: rarely,
});

export const weighted = (weight, type, fields = {}) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), ...fields }),
});

const command = fc.oneof(
  weighted(7, 'write', {
    note,
    isQueued: fc.boolean(),
    isRepeatable: fc.boolean(),
    invalidates: fc.constantFrom(true, true, false),
  }),
  weighted(5, 'serve', { call: pick }),
  weighted(8, 'answer', { call: pick }),
  weighted(3, 'answerLoads'),
  weighted(3, 'fail', { call: pick }),
  weighted(4, 'push', { url }),
  weighted(3, 'back'),
  weighted(4, 'loadMore'),
  weighted(3, 'refresh', { event: fc.constantFrom('focus', 'online') }),
  weighted(1, 'prefetch', { url }),
  weighted(1, 'invalidate'),
  weighted(1, 'writeElsewhere', { note }),
  { weight: 1, arbitrary: fc.record({ type: fc.constantFrom('reset', 'answerLoads') }) },
);

export const writesScenario = fc.record({
  note: reading,
  digest: reading,
  feed: reading,
  total: reading,
  start: url,
  cacheSize: fc.constantFrom(50, 50, 0),
  isStrict: rarely,
  /** Nothing is written, invalidated or failed, so only refreshes reload. */
  onlyReads: fc.nat(7).map((n) => n === 7),
  steps: fc.array(
    fc.record({ command, then: fc.constantFrom('render', 'render', 'render', 'promises', 'nothing') }),
    {
      maxLength: 30,
      size: 'max',
    },
  ),
  unmountsEarly: fc.nat(7).map((n) => n === 7),
});

/** The options of the loader that a scenario describes under `key`. */
export const optionsOf = (scenario, key) => ({
  key,
  wait: scenario[key].how === 'never' ? 'never' : 'always',
  staleTime: scenario[key].isFresh ? Infinity : 0,
  staleWhileRevalidate: scenario[key].showsStale ? Infinity : 0,
});
