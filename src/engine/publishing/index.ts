// The ways in which a run can tell the store of its tasks. An asker picks one, and may adapt it.
export { deferInCrowd } from './crowd';
export { publishLoad, queueResult, TO_ENTRIES, TO_KEYS, withStamps } from './publishers';
