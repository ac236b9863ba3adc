// RUNS and SEED choose other scripts, and REPLAY plays one as a failure prints it.
import { HOSTS } from '../support/app';
import { isFullRun } from '../support/extent';
import { findBreach } from '../support/property';
import { WIDGET_FAILURE } from './app';
import { play } from './play';
import { scenario } from './scenario';

const { RUNS = isFullRun ? 150 : 30, SEED = 1, REPLAY } = process.env;

// React logs what a boundary has caught.
const { error: logError } = console;
console.error = (...parts) => parts.some((part) => part?.message === WIDGET_FAILURE) || logError(...parts);

test.each(HOSTS)(
  'generated apps behave on %s as they do on React Router alone',
  async (host) => {
    const options = { seed: Number(SEED), runs: REPLAY ? 1 : Number(RUNS), shrinks: true, replay: REPLAY };
    expect(await findBreach(scenario, (each) => play(host, each), options)).toBeUndefined();
  },
  3_600_000,
);
