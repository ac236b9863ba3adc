import { loadPages } from '../engine/lists';
import type { PagerOptions } from '../engine/lists';
import { defineLoader } from '../loaders/defineLoader';
import type { ContextOf, DataOf, Definition, Needs, Sharing } from '../loaders/defineLoader';
import type { DefinedLoader, Pages } from '../loaders/loader';
import { fieldsOf } from '../state/values';

interface InfiniteDefinition<Key, Args, Loaders, Shared, Result, Cursor> extends Omit<
  Definition<Key, Args, Loaders, Shared, Result>,
  'promise' | 'identity'
> {
  /** The cursor of the page that the list opens at, or a function of the args that gives it. Cursors are JSON, and take their type from this one. */
  first: Cursor | ((args: NoInfer<Args>) => Cursor);
  /** Fetches the page at `cursor`. */
  promise: (context: ContextOf<Args, Loaders, Shared> & { cursor: NoInfer<Cursor> }) => Result;
  /** The cursor of the page that follows, or `undefined` or `null` after the last. Write it below `promise`. */
  next: (page: DataOf<NoInfer<Result>>, cursor: NoInfer<Cursor>) => NoInfer<Cursor> | null | undefined;
  /** The cursor of the page before, or `undefined` or `null` if there is none. `next` must lead back from that page. */
  previous?: (page: DataOf<NoInfer<Result>>, cursor: NoInfer<Cursor>) => NoInfer<Cursor> | null | undefined;
  /** How many pages are kept. One more drops the page at the other end. */
  maxPages?: number;
}

/** A defined loader whose value is `{ pages, cursors }`, made by `defineInfiniteLoader`. */
export interface InfiniteLoader<
  Key extends string = string,
  Args = unknown,
  Page = unknown,
  Cursor = unknown,
> extends DefinedLoader<Key, Args, Pages<Page, Cursor>> {
  /** Marks the loader as infinite. */
  readonly '@pager': object;
}

function findProblem(definition: Readonly<Record<string, unknown>>): string | undefined {
  if (typeof definition.promise !== 'function') {
    return 'has no promise function. Write promise: ({ cursor }) => ...';
  }
  if (typeof definition.next !== 'function') {
    return 'has no next function. Write next: (page, cursor) => ..., which gives undefined after the last page';
  }
  const { previous, maxPages = Infinity } = definition;
  if (previous !== undefined && typeof previous !== 'function') {
    return 'has a previous that is not a function. Write previous: (page, cursor) => ..., which gives undefined for the first page';
  }
  const isCount = maxPages === Infinity || (Number.isInteger(maxPages) && Number(maxPages) > 0);
  if (!isCount) return 'has a maxPages that is not a count. Give a whole number above 0, or leave it out';
  return 'first' in definition ? undefined : 'has no first cursor. Write first: 0, or first: null';
}

/** For development. `defineLoader` checks the rest. */
function checkPager(definition: { key: string }): void {
  const problem = definition.key && findProblem(fieldsOf(definition));
  if (problem) throw new TypeError(`redux-ahead: the infinite loader "${definition.key}" ${problem}.`);
}

/**
 * Defines a list that loads page by page, for a route's `promises` and `useInfiniteLoader`.
 *
 * @example
 * const feed = defineInfiniteLoader({
 *   key: 'feed',
 *   first: 0,
 *   promise: ({ cursor, helpers, signal }) => helpers.api.feed(cursor, { signal }),
 *   next: (page, cursor) => (page.hasMore ? cursor + 1 : undefined),
 * });
 */
export function defineInfiniteLoader<
  const Key extends string,
  Result,
  Cursor,
  Args = undefined,
  Loaders extends Needs = Record<never, never>,
  Shared extends Sharing = undefined,
>(
  definition: InfiniteDefinition<Key, Args, Loaders, Shared, Result, Cursor>,
): InfiniteLoader<Key, Args, DataOf<Result>, Cursor>;
export function defineInfiniteLoader(definition: { key: string }): unknown {
  if (process.env.NODE_ENV !== 'production') checkPager(definition);
  const list = {
    ...definition,
    '@pager': definition,
    promise: (context: { signal: AbortSignal }) => loadPages(definition as PagerOptions, context),
  };
  return defineLoader(list);
}
