// The host that `connectRoutes` puts at the root of a data router. Its loader holds the router until the page is ready.
export { connectRoutes, loadOnStaticHandler } from './connectRoutes';
export { connectRoutesInBrowser, lendServerLoader } from './inBrowser';
