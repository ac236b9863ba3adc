import type { UseRouting } from '../flow/useVisit';
import { bindFetchFlow } from '../flow/withFetchFlow';
import type { FetchFlowHoc } from '../flow/withFetchFlow';
import { bindReduxFlow } from '../flow/withReduxFlow';
import type { ReduxFlowHoc } from '../flow/withReduxFlow';
import { useRouterProps } from './peers';

const useRouting: UseRouting = () => {
  const { history, location, match, staticContext } = useRouterProps();
  const props = { history, location, match, staticContext };
  return {
    app: history,
    props,
    navigationType: history.action,
    hasLeft: () => history.location !== location,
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
