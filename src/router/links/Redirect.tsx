import React from 'react';
import type { ReactElement, ReactNode } from 'react';
import { createPath, useLocation, useNavigate, useResolvedPath } from 'react-router';
import type { To } from 'react-router';
import { PlaceContext, ServerContext } from '../../react/contexts';
import { useOptionChecks } from '../../react/devChecks';
import { resolveRedirect, withBasename } from '../../url/redirect';
import { useHistory } from '../common';

export interface RedirectProps {
  to: To;
  /** The default is 302. */
  status?: 301 | 302 | 303 | 307 | 308;
}

/**
 * Redirects while rendering. `createHandler` answers with the redirect, and the browser replaces the page.
 *
 * @example
 * const Private = () => (useLoaderValue(session) ? <Outlet /> : <Redirect to="/sign-in" />);
 */
export function Redirect(props: RedirectProps): null {
  const { to, status = 302 } = props;
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('<Redirect>', props, { to: 'any', status: 'number' }, true);
  }
  const { basename } = useHistory();
  const { pathname, key } = useLocation();
  const navigate = useNavigate();
  const text = typeof to === 'string' ? to : createPath({ pathname: '', ...to });
  const route = useResolvedPath('.').pathname;
  const { to: target, leaves } = resolveRedirect(text, { route, pathname }, basename);
  React.useContext(ServerContext)?.setStatus?.(status, withBasename(target, basename));

  // The server's page has no say over another URL.
  const isStandIn = React.useContext(PlaceContext)?.page.isStandIn;
  // StrictMode runs the effect twice, and `navigate` changes with the location.
  const followed = React.useRef<string>(undefined);
  React.useEffect(() => {
    if (isStandIn || followed.current === key + target) return;
    followed.current = key + target;
    if (leaves) window.location.replace(target);
    else void navigate(target, { replace: true });
  }, [navigate, key, target, leaves, isStandIn]);
  return null;
}

/**
 * Sets the status of `createHandler`'s response. It has no effect in a part of the page that is streamed later.
 *
 * @example
 * const NotFound = () => <Status code={404}><h1>Not found</h1></Status>;
 */
export function Status({ code, children }: { code: number; children?: ReactNode }): ReactElement {
  if (!(Number.isInteger(code) && code >= 200 && code < 600)) {
    throw new RangeError(`redux-ahead: <Status> got the code ${code}. Use an HTTP status from 200 to 599.`);
  }
  React.useContext(ServerContext)?.setStatus?.(code);
  return <>{children}</>;
}
