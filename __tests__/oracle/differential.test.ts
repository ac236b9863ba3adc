// RUNS and SEED choose other scripts, and REPLAY plays one as a failure prints it.
import { HOSTS } from '../support/app';
import { isFullRun } from '../support/extent';
import { findBreach } from '../support/property';
import { play } from './play';
import { scenario } from './scenario';

const { RUNS = isFullRun ? 150 : 30, SEED = 1, REPLAY } = process.env;

test.each(HOSTS)(
  'generated apps behave on %s as they do on React Router alone',
  async (host) => {
    const options = { seed: Number(SEED), runs: REPLAY ? 1 : Number(RUNS), shrinks: true, replay: REPLAY };
    expect(await findBreach(scenario, (each) => play(host, each), options)).toBeUndefined();
  },
  3_600_000,
);
