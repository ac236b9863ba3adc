// The rules of a page's run on the server.
import { holdsServer, isBrowserOnly } from '../../loaders/loader';
import { suitsNewPage } from '../cache';
import { publishLoad, TO_KEYS } from '../publishing';
import type { Rules } from '../run';

export const PAGE_RULES: Omit<Rules, 'onCrash'> = {
  holds: holdsServer,
  loads: (task) => task.holds && !isBrowserOnly(task.loader),
  // The record lists what was left out, so that hydration shows it as the server did.
  listsFiltered: true,
  reuses: suitsNewPage,
  // A server has no reader for an entry's own flag.
  publisher: { ...TO_KEYS, begin: publishLoad },
};
