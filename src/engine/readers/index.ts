// What components read, and the loads that they own because no route declares them.
export { locateEntry, obstacleOf, readEntryAt, reload } from './entry';
export { countMounted, noteMounted } from './mounted';
export { addReader, createEmptyPlace } from './ownedLoads';
export { readOnPage, resetCountOf } from './read';
export type { EntryPlace, Place, Reader } from './read';
