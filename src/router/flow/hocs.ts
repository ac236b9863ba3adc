import React from 'react';
import { useLocation, useNavigationType, useParams } from 'react-router';
import type { UseRouting } from '../../flow/useVisit';
import { bindFetchFlow } from '../../flow/withFetchFlow';
import type { FetchFlowHoc } from '../../flow/withFetchFlow';
import { bindReduxFlow } from '../../flow/withReduxFlow';
import type { ReduxFlowHoc } from '../../flow/withReduxFlow';
import { RouteContext, useDataRouter, useHistory } from '../common';

const useRouting: UseRouting = () => {
  const { navigator: history } = useHistory();
  const location = useLocation();
  const params = useParams();
  const last = React.useContext(RouteContext).matches.slice(-1)[0];
  const match = React.useMemo(
    () => ({
      params,
      path: last?.route.path ?? '',
      url: last?.pathname ?? '/',
      isExact: last?.pathname === location.pathname,
    }),
    [params, last, location],
  );
  const router = useDataRouter();
  const hasLeft = (): boolean =>
    (history.location ?? router?.state.navigation.location ?? router?.state.location)?.key !== location.key;
  // Pages are given copies of the history, which all have its functions.
  return {
    app: history.createHref,
    props: { match, location },
    navigationType: useNavigationType(),
    hasLeft,
  };
};

/**
 * Dispatches a request action for a page, and shows `component` until it is answered.
 *
 * @example
 * const Page = withReduxFlow({
 *   component: <Spinner />,
 *   getFetchAction: () => ({ type: 'TODO_REQUESTED' }),
 * })(TodoPage);
 */
export const withReduxFlow: ReduxFlowHoc = /* @__PURE__ */ bindReduxFlow(useRouting);

/**
 * Calls `onRequest` for a page, and shows `component` until it has settled. It needs no store.
 *
 * @example
 * const Page = withFetchFlow({ component: <Spinner />, flag: 'note', onRequest: () => fetchNote() })(NotePage);
 */
export const withFetchFlow: FetchFlowHoc = /* @__PURE__ */ bindFetchFlow(useRouting);
