// Generates a route table, a way to mount it, and what a visitor does there.
import fc from 'fast-check';

const sometimes = (value, weight = 3) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight }, { arbitrary: value, weight: 1 });
const seldom = sometimes(fc.constant(true));

const load = fc.constantFrom('plain', 'defined', 'lazy', 'none');

/** `/end` and `/hop` are in every table, and `/hop` redirects to `/end`. */
const sends = fc.record({
  by: fc.constantFrom('push', 'replace', 'loader'),
  to: fc.constantFrom('/end/1', '/end/2?from=x', '/hop'),
});

const leaf = fc.record({
  path: fc.constantFrom('a', 'b', ':id', '*', 'index'),
  load,
  sends: sometimes(sends),
  /** A part of the page that suspends, inside the app's own boundary. */
  widget: sometimes(fc.constantFrom('loads', 'fails'), 1),
});
const parentOf = (child) =>
  fc.record({
    path: fc.constantFrom('a', 'b', ':name', undefined),
    load,
    children: fc.array(child, { minLength: 1, maxLength: 3 }),
  });

const url = fc
  .tuple(
    fc.constantFrom('/', '/a', '/a', '/b', '/a/b', '/a/7', '/b/a', '/café', '/a/', '/end/1', '/b/a/b'),
    sometimes(fc.constantFrom('?q=1', '?q=2')),
    sometimes(fc.constantFrom('#anchor', '#missing'), 6),
  )
  .map((parts) => parts.join(''));

const options = {
  /** Where the link or the button is. Only `<ReduxAsyncConnect>` has a place above it. */
  place: fc.constantFrom('layout', 'layout', 'page', 'above'),
  replace: seldom,
  state: sometimes(fc.record({ n: fc.integer({ min: 1, max: 2 }) })),
  preventScrollReset: seldom,
  /** How a handler navigates: in a transition, or with just the options that `<Navigate>` passes. */
  manner: sometimes(fc.constantFrom('transition', 'as the element'), 1),
  /** The second click comes before React has rendered the first, or after. */
  again: sometimes(fc.constantFrom('at once', 'later')),
};

const step = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.record({
      does: fc.constantFrom('link', 'our link', 'navigate'),
      to: fc.oneof({ arbitrary: url, weight: 4 }, fc.constantFrom('..', '.', 'b', '../a', '?q=3', '#anchor')),
      ...options,
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({ does: fc.constant('query'), name: fc.constantFrom('x', 'y'), ...options }),
  },
  { weight: 3, arbitrary: fc.record({ does: fc.constant('go'), delta: fc.constantFrom(-1, -1, -2, 1) }) },
  { weight: 4, arbitrary: fc.record({ does: fc.constant('answer'), which: fc.nat(5) }) },
  {
    weight: 2,
    arbitrary: fc.record({ does: fc.constant('rest'), scrollTo: fc.constantFrom(100, 200, 300) }),
  },
  fc.record({ does: fc.constant('render') }),
);

export const scenario = fc.record({
  table: fc.array(fc.oneof(leaf, parentOf(fc.oneof(leaf, leaf, parentOf(leaf)))), {
    minLength: 1,
    maxLength: 4,
  }),
  loads: fc.record({ root: load, end: load, rest: load }),
  basename: sometimes(fc.constant('/app'), 2),
  isStrict: seldom,
  /** The host is under `<Routes location>`, as in apps that animate their pages. */
  isUnderRoutes: seldom,
  steps: fc.array(step, { minLength: 2, maxLength: 16, size: 'max' }),
});
