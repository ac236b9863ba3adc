// Writes that show before they are answered, and what keeps loads from undoing them.
export { replaceValue } from './replaceValue';
export { beginWrite, inTurn, whenReloaded } from './write';
export type { Write } from './write';
