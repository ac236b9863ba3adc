import React from 'react';
import { currentSwitcher } from '../../engine/navigation';
import type { Page } from '../../engine/navigation';
import type { Params } from '../../loaders/loader';
import { PlaceContext } from '../../react/contexts';
import { useEngine, useEngineValue } from '../../react/useEngine';
import { withoutEndSlash } from '../../url/location';
import type { RouterLevel } from './matchBranch';
import type { RouteObject } from './route';

interface PageMatch {
  /** The route's own, or else its position in the table, as in `0-2`. */
  id: string;
  /** The part of the pathname that it matched, without the basename. */
  pathname: string;
  params: Params;
  handle: unknown;
}

function matchesOf({ run, visit }: Page): PageMatch[] {
  let siblings = visit.table as readonly RouteObject[] | undefined;
  const positions: unknown[] = [];
  return (run.levels as readonly RouterLevel[]).map(({ info, pathname }) => {
    positions.push(siblings?.indexOf(info.route));
    siblings = info.route.children;
    return {
      id: info.route.id ?? positions.join('-'),
      pathname: withoutEndSlash(pathname),
      params: run.params,
      handle: info.fields.handle as unknown,
    };
  });
}

/** The routes of the page shown, outermost first, as for breadcrumbs. A `handle` may come from `lazy`. */
export function useMatches(): PageMatch[] {
  const place = React.useContext(PlaceContext);
  const engine = useEngine(place);
  const page = useEngineValue(
    engine,
    (isHydrating) => place?.page ?? (isHydrating ? undefined : currentSwitcher(engine)?.shown),
    Object.is,
  );
  return React.useMemo(() => (page ? matchesOf(page) : []), [page]);
}
