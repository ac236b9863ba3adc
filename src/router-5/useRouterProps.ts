import React from 'react';
import { router } from './peers';
import type { RouterProps } from './peers';

/** What `withRouter` gives. */
export function useRouterProps(): RouterProps {
  const props = React.useContext(router().__RouterContext);
  if (!props) {
    throw new Error(
      'redux-ahead: there is no router here. Wrap the app in <BrowserRouter>, or <StaticRouter> on the server.',
    );
  }
  return props;
}
