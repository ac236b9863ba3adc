import React from 'react';
import { cursorAfter, growthOf, loadMore } from '../engine/lists';
import type { Pager } from '../engine/lists';
import type { Pages, SkipToken } from '../loaders/loader';
import { useCommitEffect } from '../react/compat';
import { useEngineValue } from '../react/useEngine';
import { useLoaderAndReading } from '../react/useLoader';
import type { ReadOptions } from '../react/useLoader';
import type { StoredError } from '../state/types';
import type { InfiniteLoader } from './defineInfiniteLoader';

export interface InfiniteLoaderResult<Page = unknown> {
  /** Empty until the first page is here. */
  pages: Page[];
  hasMore: boolean;
  /** Adds the next page, or joins the call in flight. It never rejects: a failure sets `error` and keeps the pages. */
  loadMore: () => Promise<void>;
  loadingMore: boolean;
  /** True during the first load and during a reload, but not for `loadMore`. */
  loading: boolean;
  loaded: boolean;
  /** The failure of the last load or `loadMore`. The next one clears it. */
  error: StoredError | null;
  /** Loads every page again. It never rejects. */
  reload: () => Promise<unknown>;
}

const NO_PAGES: never[] = [];
const AT_REST = { loadingMore: false, error: null, isRetried: false };

/**
 * Reads an infinite loader as `useLoader` reads any other, and can add pages to it.
 *
 * @example
 * const { pages, hasMore, loadMore, loadingMore } = useInfiniteLoader(feed);
 */
export function useInfiniteLoader<Args, Page, Cursor>(
  loader: InfiniteLoader<string, Args, Page, Cursor>,
  args?: NoInfer<Args> | SkipToken,
  options?: ReadOptions,
): InfiniteLoaderResult<Page> {
  const pager = loader?.['@pager'] as Pager;
  if (process.env.NODE_ENV !== 'production' && !pager) {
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

  const latest = React.useRef({ entry, pager });
  useCommitEffect(() => {
    latest.current = { entry, pager };
  });
  const loadMoreOfLatest = React.useCallback(() => {
    const now = latest.current;
    return now.entry ? loadMore(now.entry.host, now.entry, now.pager) : Promise.resolve();
  }, []);

  const list = data as Pages<Page> | undefined;
  return {
    pages: list?.pages ?? NO_PAGES,
    hasMore: loaded && !!list && cursorAfter(pager, list) !== undefined,
    loadMore: loadMoreOfLatest,
    loadingMore: growth.loadingMore,
    loading,
    loaded,
    error: (growth.error as StoredError | null) ?? (growth.isRetried ? null : error),
    reload,
  };
}
