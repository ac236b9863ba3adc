// The ways in which a run can tell the store of its tasks. An asker picks one, and may adapt it.
export { withStamps } from './withStamps';
export { deferInCrowd } from './crowd';
export { publishLoad, TO_KEYS } from './toKeys';
export { queueResult, TO_ENTRIES } from './toEntries';
