import { findBreach } from '../support/property';
import { play } from './play';
import { scenario } from './scenario';

export const check = (host, options) => findBreach(scenario, (each) => play(host, each), options);
