// What the model test of visitors generates: changes to records, a list that moves both ways, and people who come and go.
import fc from 'fast-check';
import { pick, rarely, weighted } from '../writes/scenario';

const url = fc.constantFrom('/note/3', '/note/4', '/feed', '/both/3', '/both/3', '/private/3');

const reading = fc.record({
  how: fc.constantFrom('always', 'never', 'owned'),
  isFresh: rarely,
  showsStale: rarely,
});

/** Rows 3 and 4 have pages of their own, and are never removed. */
const deed = {
  what: fc.constantFrom('mark', 'mark', 'mark', 'remove'),
  row: fc.constantFrom(3, 3, 3, 4, 2, 5),
  isRepeatable: fc.constantFrom(true, true, false),
};

const command = fc.oneof(
  weighted(7, 'write', { ...deed, isQueued: rarely, invalidates: fc.boolean() }),
  weighted(4, 'socket', { ...deed, by: fc.constantFrom('edit', 'edit', 'invalidate') }),
  weighted(2, 'signIn', { by: fc.constantFrom('session', 'all', 'setData'), redirects: rarely }),
  weighted(2, 'otherTab'),
  weighted(1, 'reset'),
  weighted(4, 'serve', { call: pick }),
  weighted(9, 'answer', { call: pick }),
  weighted(3, 'answerLoads'),
  weighted(3, 'answerAllButSession'),
  weighted(2, 'answerWrites'),
  weighted(2, 'fail', { call: pick }),
  weighted(4, 'push', { url }),
  weighted(2, 'back'),
  weighted(4, 'grow', { end: fc.constantFrom('loadMore', 'loadPrevious') }),
  weighted(2, 'scroll', { end: fc.constantFrom('loadMore', 'loadPrevious') }),
  weighted(1, 'growBoth'),
  weighted(2, 'refresh'),
  weighted(1, 'prefetch', { url }),
);

export const visitorsScenario = fc.record({
  note: reading,
  feed: reading,
  maxPages: fc.constantFrom(2, 2, 3, undefined),
  /** Whether the session's value has a copy of row 3, so that writes lock it. */
  hasRowInSession: fc.boolean(),
  /** Whether the private page's guard goes by the session, or asks the server. */
  guardNeedsSession: fc.boolean(),
  start: url,
  /** Whether the steps begin before the first page's requests have been answered. */
  startsEarly: rarely,
  isStrict: rarely,
  steps: fc.array(
    fc.record({ command, then: fc.constantFrom('render', 'render', 'render', 'promises', 'nothing') }),
    { maxLength: 28, size: 'max' },
  ),
});
