// The host at the root of a data router. Its loader holds the router until the page is ready.
export { createBranchTable } from './branchTable';
export type { BranchTable } from './branchTable';
export { createBridge } from './bridge';
export type { Bridge } from './bridge';
export type { RouteCall, RouteOwner } from './connectRoute';
export { connectRoutes, loadOnStaticHandler } from './connectRoutes';
export { BridgeContext, connectTable } from './connectTable';
export { ROOT_ID } from './DataHost';
export { createGuardGate, refusalOf } from './guardGate';
export { connectRoutesInBrowser, lendServerLoader } from './inBrowser';
export { boundaryOf } from './middleware';
export { packRouterData, unpackRouterData } from './routerData';
export type { RouterData } from './routerData';
