import { findBreach } from '../support/property';
import { play } from './play';
import { scenario } from './scenario';

export const check = (options) => findBreach(scenario, play, options);
