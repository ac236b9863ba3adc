// Changes to the cache, and the rule that keeps an older value from undoing one.
export type { Aim } from './edits';
export { pushInvalidation } from './holders';
export { pushEdit, pushValue } from './push';
export type { Edit } from './undoLog';
export { beginWrite, inTurn, isQueueBusy, whenReloaded } from './write';
export type { Acceptance, Write } from './write';
