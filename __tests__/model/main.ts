import { findBreach } from '../support/property';
import { playChanges } from './changes/play';
import { changesScenario } from './changes/scenario';
import { play } from './play';
import { scenario } from './scenario';
import { playSuspense } from './suspense/play';
import { suspenseScenario } from './suspense/scenario';
import { playVisitors } from './visitors/play';
import { visitorsScenario } from './visitors/scenario';
import { playWrites } from './writes/play';
import { writesScenario } from './writes/scenario';

const KINDS = {
  loading: [scenario, play],
  writing: [writesScenario, playWrites],
  changing: [changesScenario, playChanges],
  visiting: [visitorsScenario, playVisitors],
  suspending: [suspenseScenario, playSuspense],
};

export function check(kind, host, options) {
  const [scenarios, playOne] = KINDS[kind];
  return findBreach(scenarios, (each) => playOne(host, each), options);
}
