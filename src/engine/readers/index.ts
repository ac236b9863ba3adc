// What components read, and the loads that they own because no route declares them.
export { createEmptyPlace } from './emptyPlace';
export { locateEntry, readEntryAt } from './entry';
export { addReader } from './ownedLoads';
export type { EntryPlace, Place, Reader } from './place';
export { readOnPage } from './read';
export { reload } from './reload';
export { obstacleOf } from './suspense';
