// Changes that are the server's word rather than a write's guess, as when a socket has brought them.
import { valueOf } from '../../state/slice';
import type { Entry, EntryInfo } from '../../state/types';
import { currentSlice } from '../store';
import type { Ask, Engine } from '../store';
import { setValue } from './arrivals';
import { makeChange, takeBack } from './edits';
import type { Aim } from './edits';
import { flushInvalidations, writeOf } from './ledger';
import { ledgerOf } from './locks';
import { judgeLateEdit } from './rule';

export const pushValue = (engine: Engine, entry: EntryInfo, value: unknown, author: Ask | undefined): void =>
  setValue(ledgerOf(engine), entry, value, author);

/** `author` is the load or the write that has dispatched it. The result takes it back, if it `mayBeUndone`. */
export function pushEdit(
  engine: Engine,
  aim: Aim,
  author: Ask | undefined,
  mayBeUndone: boolean,
): () => void {
  const ledger = ledgerOf(engine);
  const write = writeOf(ledger, author);
  const toReload: Entry[] = [];
  const entries = aim.entries.filter((entry) => {
    const edit = entry.loaded && write?.arrived.has(entry.id) && aim.editFor(entry);
    if (!edit || !author) return true;
    const value = valueOf(currentSlice(engine), entry);
    const { applies, reloads } = judgeLateEdit(ledger, { entry, value, ask: author }, edit);
    if (reloads) toReload.push(entry);
    return applies;
  });
  const change = makeChange(ledger, { ...aim, entries }, { author, mayBeUndone });
  for (const { id } of toReload) ledger.toInvalidate.add(id);

  return () => {
    if (ledgerOf(engine) !== ledger) return;
    takeBack(ledger, [change]);
    if (ledger.toInvalidate.size) flushInvalidations(ledger);
  };
}
