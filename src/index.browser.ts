// The first entry under the `browser` condition. It has the same names and types, and no code of a static handler.
export * from './index';
export { connectRoutesInBrowser as connectRoutes } from './router/data-host';
