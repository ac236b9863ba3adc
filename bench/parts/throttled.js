import { isLeader, measureReturns, measureTours, RETURN } from '../harness/clicks.js';
import { casesOf } from '../harness/sample.js';
import { CLICK_NOTE, clickTable, clickTargets } from '../report/clicks.js';
import { contenderTable, spreads } from '../report/format.js';
import { headline, peerTarget, peerWins } from '../report/targets.js';

const SETTING = 'on a slow CPU';

export const title = 'Click to paint with the CPU four times slower, in Chromium';

export async function measure(contenders, { quick }) {
  const options = { quick, slowdown: 4 };
  return {
    tours: await measureTours(casesOf(contenders.filter(isLeader), { [SETTING]: {} }), options),
    returns: await measureReturns(contenders, options),
  };
}

export const report = ({ tours, returns }) => ({
  blocks: [
    CLICK_NOTE,
    clickTable(tours, SETTING),
    'The return to a stale page, whose values reload behind it in 200 ms.',
    contenderTable(returns, spreads(RETURN)),
  ],
  targets: [
    ...clickTargets(tours, SETTING),
    peerTarget(`Click to paint, stale ${SETTING}, to the fastest peer`, returns, RETURN, 1.05),
  ].map(headline),
  wins: [
    ...peerWins(tours.time, 'Click to paint', 'ms'),
    ...peerWins(returns, `A stale page ${SETTING}`, 'ms'),
  ],
});
