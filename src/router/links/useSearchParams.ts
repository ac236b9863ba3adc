import React from 'react';
import { createSearchParams, useLocation, useNavigate } from 'react-router';
import type { SetURLSearchParams, URLSearchParamsInit } from 'react-router';
import type { Engine } from '../../engine/store';
import { PlaceContext } from '../../react/contexts';
import { useEngine, useEngineValue } from '../../react/useEngine';
import { isSamePath } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { courseOf } from '../common';

function withDefaults(search: string, defaults: URLSearchParams | undefined): URLSearchParams {
  const [params, given] = [createSearchParams(search), createSearchParams(search)];
  defaults?.forEach((value, name) => {
    if (!given.has(name)) params.append(name, value);
  });
  return params;
}

function newestAt(engine: Engine, pathname: string): PageLocation | undefined {
  const course = courseOf(engine);
  const [step] = course?.steps?.()?.slice(-1) ?? [];
  // Under `<Routes location>`, a host cannot tell a location that it has yet to be given from a modal's. That has a state.
  const newest = step && !step.options?.state ? step.to : course?.newest();
  return newest && isSamePath(newest, { pathname }) ? newest : undefined;
}

/** Gives the last query that was asked for at `pathname`. It stays while the visitor leaves, or effects would ask for it again. */
function followSearch(engine: Engine, pathname: string, pages: string): () => string {
  let search = pages;
  return () => {
    search = newestAt(engine, pathname)?.search ?? search;
    return search;
  };
}

/**
 * Like React Router's hook, but it does not wait for the page. It shows the query that is being loaded for this
 * path at once, so it can control a field, and each update builds on the one before.
 */
export function useSearchParams(defaultInit?: URLSearchParamsInit): [URLSearchParams, SetURLSearchParams] {
  const engine = useEngine(React.useContext(PlaceContext));
  const { pathname, search: pages } = useLocation();
  const navigate = useNavigate();
  const newestSearch = React.useMemo(() => followSearch(engine, pathname, pages), [engine, pathname, pages]);
  const search = useEngineValue(engine, (isHydrating) => (isHydrating ? pages : newestSearch()));

  // As in React Router, the defaults hold until the first update, or that could not remove them.
  const defaults = React.useRef<URLSearchParams | undefined>(createSearchParams(defaultInit));
  const setSearchParams = React.useCallback<SetURLSearchParams>(
    (next, options) => {
      const init = typeof next === 'function' ? next(withDefaults(newestSearch(), defaults.current)) : next;
      defaults.current = undefined;
      // What is to be replaced is the query that this hook shows, and a data router has no entry for that yet.
      const push = options?.replace && newestAt(engine, pathname) && courseOf(engine)?.pendingPush?.();
      const asPush = push && {
        replace: false,
        preventScrollReset: options.preventScrollReset || push.preventScrollReset,
      };
      void navigate(`?${String(createSearchParams(init))}`, { ...options, ...asPush });
    },
    [engine, pathname, navigate, newestSearch],
  );
  return [React.useMemo(() => withDefaults(search, defaults.current), [search]), setSearchParams];
}
