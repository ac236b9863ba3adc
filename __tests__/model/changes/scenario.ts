// What the model test of changes generates: values that come from loads, a stream, a socket, next pages and writes.
import fc from 'fast-check';
import { pick, rarely, weighted } from '../writes/scenario';

const url = fc.constantFrom(
  '/note/1',
  '/note/1',
  '/note/2',
  '/feed',
  '/feed',
  '/both/1',
  '/both/1',
  '/seeds',
);

const reading = fc.record({
  how: fc.constantFrom('always', 'never', 'owned'),
  isFresh: rarely,
  showsStale: rarely,
});

/** `row` is the one that is marked. Rows 1 and 2 also have pages of their own, and are never removed. */
const deed = {
  what: fc.constantFrom('mark', 'mark', 'mark', 'add', 'remove'),
  row: fc.constantFrom(1, 1, 1, 2, 3, 4),
  isRepeatable: fc.boolean(),
};

const push = { ...deed, by: fc.constantFrom('edit', 'edit', 'setData', 'invalidate') };

const command = fc.oneof(
  weighted(7, 'write', {
    ...deed,
    isOptimistic: fc.constantFrom(true, true, false),
    setsData: fc.boolean(),
    isQueued: rarely,
    invalidates: fc.constantFrom('what it must', 'what it must', 'total', 'all'),
  }),
  weighted(6, 'socket', push),
  weighted(5, 'serve', { call: pick }),
  weighted(2, 'serveAll'),
  weighted(8, 'answer', { call: pick }),
  weighted(3, 'answerLoads'),
  weighted(2, 'answerWrites'),
  weighted(2, 'linger', deed),
  weighted(2, 'fail', { call: pick }),
  weighted(3, 'push', { url }),
  weighted(1, 'back'),
  weighted(4, 'loadMore'),
  weighted(2, 'refresh'),
  weighted(1, 'prefetch', { url }),
  weighted(1, 'reveal'),
  weighted(1, 'signOut'),
);

export const changesScenario = fc.record({
  note: reading,
  feed: reading,
  start: url,
  /** The first page comes from a server, which streams the note if the page does not wait for it. */
  isStreamed: fc.boolean(),
  /** The note's component mounts only at `reveal`, as one does that hydrates late. */
  isLate: rarely,
  /** Whether the steps begin before the first page's requests have been answered. */
  startsEarly: fc.boolean(),
  isStrict: rarely,
  steps: fc.array(
    fc.record({ command, then: fc.constantFrom('render', 'render', 'render', 'promises', 'nothing') }),
    {
      maxLength: 24,
      size: 'max',
    },
  ),
  /** At the end, such a push overlaps every request for a while. */
  storm: fc.oneof(
    { weight: 7, arbitrary: fc.constant(null) },
    { weight: 1, arbitrary: fc.record({ isRepeatable: deed.isRepeatable, by: push.by }) },
  ),
});
