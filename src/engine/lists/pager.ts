// A list's pages and cursors: which page lies beyond either end, and the list with that page in it.
import type { Pages } from '../../loaders/loader';
import { unwrapData } from '../../state/loadError';
import { printArgs } from '../../state/slice';
import { isRedirect } from '../../url/redirect';
import type { End } from '../loads';

type Neighbour = (page: unknown, cursor: unknown) => unknown;

/** What a list's definition says about its pages. */
export interface PagerOptions {
  readonly key: string;
  readonly first: unknown;
  readonly promise: (context: object) => unknown;
  readonly next: Neighbour;
  readonly previous?: Neighbour;
  readonly maxPages?: number;
}

/** The same for one entry. Its `first` is a cursor, and never a function. */
export interface Pager extends PagerOptions {
  /** Whether the list may begin at another page than `first`. */
  readonly canMove: boolean;
}

export function pagerOf(options: PagerOptions, args: unknown): Pager {
  const { first, previous, maxPages } = options;
  return {
    ...options,
    first: typeof first === 'function' ? (first as (args: unknown) => unknown)(args) : first,
    canMove: !!previous || maxPages !== undefined,
  };
}

/** JSON has no `undefined`, which only the first cursor can be. */
const storedCursor = (cursor: unknown): unknown => cursor ?? null;

const cursorAt = ({ first, canMove }: Pager, { cursors }: Pages, index: number): unknown =>
  index > 0 || canMove ? (cursors[index] ?? first) : first;

/** The cursor of the first page that the list has. */
export const startOf = (pager: Pager, list: Pages): unknown => cursorAt(pager, list, 0);

export const indexOfEnd = ({ pages }: Pages, end: End): number => (end === 'next' ? pages.length - 1 : 0);

/** The cursor of the page beyond one end, or `undefined` if there is none. */
export function cursorBeyond(pager: Pager, list: Pages, end: End): unknown {
  if (!list.pages.length) return end === 'next' ? pager.first : undefined;
  const index = indexOfEnd(list, end);
  return pager[end]?.(list.pages[index], cursorAt(pager, list, index)) ?? undefined;
}

const CURES: Record<End, string> = {
  next: 'Return the cursor of the following page, or undefined after the last.',
  previous: 'Return the cursor of the page before, or undefined for the first.',
};

/** Fetches the page at `cursor`, unless the list has it already: such a list would never end. */
export async function fetchPage(
  pager: Pager,
  context: object,
  { cursors }: Pages,
  cursor: unknown,
  end: End,
): Promise<unknown> {
  if (cursors.some((used) => printArgs(used) === printArgs(cursor))) {
    throw new Error(
      `redux-ahead: the ${end} of "${pager.key}" repeats the cursor ${printArgs(cursor)}. ${CURES[end]}`,
    );
  }
  const answer = await pager.promise({ cursor, ...context });
  if (isRedirect(answer)) return answer;
  // A page that makes one of these throw fails here, rather than in every render.
  pager.next(unwrapData(answer), cursor);
  pager.previous?.(unwrapData(answer), cursor);
  return answer;
}

/** Past `maxPages`, the other end is dropped. */
export function withPage(
  { maxPages = Infinity }: Pager,
  list: Pages,
  page: unknown,
  cursor: unknown,
  end: End,
): Pages {
  // @mutant add-at-end
  const add = (items: readonly unknown[], item: unknown): unknown[] =>
    end === 'next' ? [...items, item].slice(-maxPages) : [item, ...items].slice(0, maxPages);
  return { pages: add(list.pages, page), cursors: add(list.cursors, storedCursor(cursor)) };
}
