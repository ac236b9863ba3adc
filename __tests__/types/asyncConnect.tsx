// Compiled with legacy decorators and with standard ones.
import React from 'react';
import { asyncConnect, defineLoader, loadSuccess, withFetchFlow, withReduxFlow } from 'redux-ahead';
import type { RouteObject } from 'redux-ahead';
import { exactly } from './register';
import type { Country } from './register';

const country = defineLoader({ key: 'country', promise: ({ helpers }) => helpers.api.country('FRA') });

const withData = asyncConnect(
  [
    country,
    { key: 'regions', promise: ({ helpers }) => helpers.api.regions() },
    { key: 'late', wait: 'never', promise: async () => 1 },
    { promise: ({ dispatch }) => dispatch({ type: 'keyless' }) },
  ],
  (state) => ({ isReady: state.reduxAsyncConnect.loaded }),
  { set: (value: number) => loadSuccess('late', value) },
);

const Inferred = withData((props) => {
  exactly<Country>()(props.country);
  exactly<string[]>()(props.regions);
  exactly<number | undefined>()(props.late);
  exactly<boolean>()(props.isReady);
  exactly<string | undefined>()(props.match.params.code);
  props.set(1);
  // @ts-expect-error -- no item has this key
  return props.missing;
});

const Annotated = withData(
  ({ regions, title }: { regions: string[]; title: string }) => title + regions.join(),
);
const Memoized = withData(React.memo(({ regions }: { regions: string[] }) => regions.join()));
// @ts-expect-error -- regions are strings
withData(({ regions }: { regions: number[] }) => regions.join());

class Plain extends React.Component<{ regions: string[] }> {}
const Called = withData(Plain);

@asyncConnect([{ key: 'regions', promise: ({ helpers }) => helpers.api.regions() }])
class Decorated extends React.Component<{ regions?: string[] }> {}

@withReduxFlow({
  component: <p />,
  flag: 'todo',
  getFetchAction: ({ match }) => ({ type: 'TODO_REQUESTED', payload: match.params.id }),
})
class ReduxFlowPage extends React.Component<{ dataLoaded?: boolean }> {}

@withFetchFlow({ component: () => 'wait', flag: 'todo', onRequest: async () => 'milk' })
class FetchFlowPage extends React.Component<{ todo?: string }> {}

const Fetched = withFetchFlow({ flag: 'todo', onRequest: async () => 'milk' })(
  ({ todo }) => (exactly<string>()(todo), todo),
);

export const routes: RouteObject[] = [
  { Component: Inferred },
  { Component: Memoized },
  { Component: Called },
  { Component: Decorated },
  { Component: ReduxFlowPage },
  { Component: FetchFlowPage },
  { Component: Fetched },
  { element: <Annotated title="own" /> },
  { element: <Called /> },
];
// @ts-expect-error -- its own props are still required
export const missingProp = <Annotated />;
