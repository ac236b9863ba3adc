import { measureReturns, RETURN } from '../harness/clicks.js';
import { contenderTable, spreads } from '../report/format.js';
import { headline, peerTarget, peerWins } from '../report/targets.js';

export const title = 'Return to a stale page in Chromium';

export const measure = (contenders, { quick }) => measureReturns(contenders, { quick });

export const report = (figures) => ({
  blocks: [
    'Milliseconds from the click to the paint of the stale values. They reload behind the page, which takes 50 ms.',
    contenderTable(figures, spreads(RETURN)),
  ],
  targets: [
    headline(peerTarget('Click to paint, stale at 200 routes, to the fastest peer', figures, RETURN, 1.05)),
  ],
  wins: peerWins(figures, 'A stale page', 'ms'),
});
