import React from 'react';
import { cursorBeyond, growthOf, loadMore, pagerOf } from '../engine/lists';
import type { PagerOptions } from '../engine/lists';
import type { End } from '../engine/loads';
import type { Pages, SkipToken } from '../loaders/loader';
import { useCommitEffect } from '../react/compat';
import { useEngineValue } from '../react/useEngine';
import { useLoaderAndReading } from '../react/useLoader';
import type { ReadOptions } from '../react/useLoader';
import { printArgs } from '../state/slice';
import type { StoredError } from '../state/types';
import type { InfiniteLoader } from './defineInfiniteLoader';
import { useKeptPlace } from './useKeptPlace';

export interface InfiniteLoaderResult<Page = unknown> {
  /** Empty until the first page is here. */
  pages: Page[];
  hasMore: boolean;
  /** Adds the next page, or joins the call in flight. It never rejects: a failure sets `error` and keeps the pages. */
  loadMore: () => Promise<void>;
  loadingMore: boolean;
  /** These three are the same for the other end, of a loader that has `previous`. */
  hasPrevious: boolean;
  loadPrevious: () => Promise<void>;
  loadingPrevious: boolean;
  /** For the element whose children are the rows. The rows in view then stay where they are when pages come or go above them. */
  listRef: (element: Element | null) => void;
  /** True during the first load and during a reload, but not while a page is added. */
  loading: boolean;
  loaded: boolean;
  /** The failure of the last load, `loadMore` or `loadPrevious`. The next one clears it. */
  error: StoredError | null;
  /** Loads every page again. It never rejects. */
  reload: () => Promise<unknown>;
}

const NO_PAGES: never[] = [];
const AT_REST = { loadingMore: false, loadingPrevious: false, error: null, isRetried: false };

/**
 * Reads an infinite loader as `useLoader` reads any other, and can add pages to it.
 *
 * @example
 * function Feed() {
 *   const { pages, hasMore, loadMore } = useInfiniteLoader(feed);
 *   return <><Posts pages={pages} />{hasMore && <button onClick={loadMore}>More</button>}</>;
 * }
 */
export function useInfiniteLoader<Args, Page, Cursor>(
  loader: InfiniteLoader<string, Args, Page, Cursor>,
  args?: NoInfer<Args> | SkipToken,
  options?: ReadOptions,
): InfiniteLoaderResult<Page> {
  const pagerOptions = loader?.['@pager'] as PagerOptions;
  if (process.env.NODE_ENV !== 'production' && !pagerOptions) {
    throw new TypeError(
      'redux-ahead: useInfiniteLoader takes an infinite loader. Use defineInfiniteLoader, or useLoader.',
    );
  }
  const { result, reading } = useLoaderAndReading(loader, args, options);
  const { data, loading, loaded, error, reload } = result;
  const { engine, entry } = reading;
  const growth = useEngineValue(engine, (isHydrating) =>
    entry && !isHydrating ? growthOf(engine, entry) : AT_REST,
  );

  const list = loaded ? (data as Pages | undefined) : undefined;
  // Until there is a list, its `args` may be such that `first` cannot use them.
  const pager = list && pagerOf(pagerOptions, entry ? entry.loaderArgs : args);
  const hasPageAt = (end: End): boolean => !!list && !!pager && cursorBeyond(pager, list, end) !== undefined;

  const latest = React.useRef({ entry, pager });
  useCommitEffect(() => {
    latest.current = { entry, pager };
  });
  const [loadNext, loadPrevious] = React.useMemo(() => {
    const loadAt = (end: End) => (): Promise<void> => {
      const now = latest.current;
      return now.entry && now.pager ? loadMore(now.entry.host, now.entry, now.pager, end) : Promise.resolve();
    };
    return [loadAt('next'), loadAt('previous')] as const;
  }, []);
  const listRef = useKeptPlace(list && entry?.id, printArgs(list?.cursors?.[0]));

  return {
    pages: (data as Pages<Page> | undefined)?.pages ?? NO_PAGES,
    hasMore: hasPageAt('next'),
    loadMore: loadNext,
    loadingMore: growth.loadingMore,
    hasPrevious: hasPageAt('previous'),
    loadPrevious,
    loadingPrevious: growth.loadingPrevious,
    listRef,
    loading,
    loaded,
    error: (growth.error as StoredError | null) ?? (growth.isRetried ? null : error),
    reload,
  };
}
