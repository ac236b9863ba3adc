// jest.config.ts runs some suites again on other routers. This says on which, in Jest and in what it bundles.
declare const ROUTING: { version: 7 | 8; isData?: boolean; hasMiddleware?: boolean; basename?: string };

export const routing = typeof ROUTING === 'undefined' ? { version: 7 as const } : ROUTING;

const passOn = (_, next) => next();

/** The options of `createHandler` or `startApp` for that router, given the `dataRouter` of their side. */
export function onRouter(options, dataRouter) {
  // A test that names its router keeps it.
  if (!routing.isData || 'router' in options) return options;
  const addsMiddleware = routing.hasMiddleware && Array.isArray(options.routes);
  const routes = addsMiddleware
    ? options.routes.map((route) => ({ middleware: [passOn], ...route }))
    : options.routes;
  return { router: dataRouter, ...options, routes };
}

/** For esbuild. */
export const bundling = {
  define: { ROUTING: JSON.stringify(routing) },
  alias: routing.version === 8 ? { 'react-router': 'react-router-8' } : {},
};
