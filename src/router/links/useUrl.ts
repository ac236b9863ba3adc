import React from 'react';
import { useLocation, useParams } from 'react-router';
import type { NavigateOptions } from 'react-router';
import { loadFailures } from '../../loaders/hotReload';
import type { Params, UrlContext } from '../../loaders/loader';
import { patchSearch, writerFor } from '../../url/query';
import { RefusedUrl } from '../../url/refusal';
import { useSearchParams } from './useSearchParams';

type Patch<Search> = { [Name in keyof Search]?: Search[Name] | undefined } & {};

/** Gives a function that reads the page's URL with any query. It keeps its identity while the path is the same. */
function useReader<Values>(read: (source: UrlContext) => Values): (search: string) => Values {
  const { pathname } = useLocation();
  // A router makes new params for every location, even if only its hash differs.
  const paramsJson = JSON.stringify(useParams());
  return React.useCallback(
    (search) => {
      const params = JSON.parse(paramsJson) as Params;
      try {
        return read({ params, query: new URLSearchParams(search), location: { pathname, search, hash: '' } });
      } catch (error) {
        if (process.env.NODE_ENV !== 'production' && error instanceof RefusedUrl) loadFailures.add(error);
        throw error;
      }
    },
    [read, paramsJson, pathname],
  );
}

/** A query that is still loading must not break the page that is on screen. If it is refused, its own page says so. */
function usableSearch(read: (search: string) => unknown, newest: string, pages: string): string {
  if (newest === pages) return pages;
  try {
    read(newest);
    return newest;
  } catch {
    return pages;
  }
}

/**
 * Gives the params and the query of a URL from `defineUrl`, and a function that changes fields of the query and keeps
 * the rest. As with our `useSearchParams`, it shows a query that is still loading, and each update builds on the last.
 *
 * @example
 * function Next() {
 *   const [{ page }, setSearch] = useUrl(shopUrl);
 *   return <button onClick={() => setSearch({ page: page + 1 }, { replace: true })}>Next</button>;
 * }
 * const route = { path: shopUrl.path, Component: Next };
 */
export function useUrl<Values, Search extends object>(url: {
  readonly path: string;
  readonly read: (source: UrlContext) => Values;
  readonly href: (params: never, search: Search) => string;
}): [
  values: Values,
  setSearch: (patch: Patch<Search> | ((current: Values) => Patch<Search>), options?: NavigateOptions) => void,
] {
  const read = useReader(url.read);
  const [query, setQuery] = useSearchParams();
  const newest = String(query);
  const pages = String(new URLSearchParams(useLocation().search));
  const shown = React.useMemo(() => usableSearch(read, newest, pages), [read, newest, pages]);
  const values = React.useMemo(() => read(shown), [read, shown]);

  const setSearch = React.useCallback(
    (patch: Patch<Search> | ((current: Values) => Patch<Search>), options?: NavigateOptions) =>
      setQuery((current) => {
        const fields =
          typeof patch === 'function' ? patch(read(usableSearch(read, String(current), pages))) : patch;
        return patchSearch(current, fields, writerFor(url.path));
      }, options),
    [setQuery, read, pages, url.path],
  );
  return [values, setSearch];
}
