// What the model test generates: an app, and what happens to it.
import fc from 'fast-check';

const pick = fc.nat(59);
const rarely = fc.nat(3).map((n) => n === 3);
const wait = fc.constantFrom('always', 'always', 'server', 'never');

/** `needs` and every other pick are taken modulo what exists, so that any shrunk value is still an app. */
const loader = fc.record({
  args: fc.constantFrom('id', 'none', 'query'),
  needs: fc.array(pick, { maxLength: 2 }),
  wait,
  isFresh: rarely,
});

const route = fc.record({
  parent: fc.option(pick),
  loaders: fc.array(pick, { maxLength: 2 }),
  item: fc.option(fc.record({ wait, hasKey: fc.boolean() })),
  owned: fc.option(pick, { freq: 2 }),
  hasGuard: rarely,
  hasBoundary: fc.boolean(),
  isLazy: rarely,
});

const url = fc.record({ route: pick, id: fc.constantFrom('1', '2'), query: fc.constantFrom('', '', '?q=a') });

const command = fc.oneof(
  { weight: 4, arbitrary: fc.record({ type: fc.constant('push'), url }) },
  { weight: 8, arbitrary: fc.record({ type: fc.constant('settle'), call: pick }) },
  { weight: 3, arbitrary: fc.record({ type: fc.constant('settleAll') }) },
  { weight: 2, arbitrary: fc.record({ type: fc.constant('back') }) },
  { weight: 2, arbitrary: fc.record({ type: fc.constant('prefetch'), url }) },
  { weight: 2, arbitrary: fc.record({ type: fc.constant('fail'), call: pick }) },
  {
    weight: 2,
    arbitrary: fc.record({ type: fc.constant('invalidate'), loader: fc.option(pick, { freq: 2 }) }),
  },
  fc.record({ type: fc.constant('replace'), url }),
  fc.record({ type: fc.constant('redirect'), call: pick, url }),
  fc.record({ type: fc.constant('reset') }),
);

/** `then` says what runs before the next command: nothing, promises only, or React as well. */
const step = fc.record({
  command,
  then: fc.constantFrom('render', 'render', 'render', 'promises', 'nothing'),
});

export const scenario = fc.record({
  loaders: fc.array(loader, { minLength: 1, maxLength: 4 }),
  routes: fc.array(route, { minLength: 1, maxLength: 4 }),
  start: url,
  cacheSize: fc.constantFrom(50, 1),
  isStrict: rarely,
  steps: fc.array(step, { maxLength: 20, size: 'max' }),
  /** Unmount with loads in flight, rather than after they have all been answered. */
  unmountsEarly: rarely,
});
