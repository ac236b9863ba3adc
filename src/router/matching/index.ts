// Turns a route table and a URL into the branch that the engine loads.
export { cutAt, isSameShape, matchBranch } from './matchBranch';
export type { RouterLevel } from './matchBranch';
export { checkTable, infoOf, warnOfLateMiddleware, warnOfUnrunFields, warnOfUnrunFieldsIn } from './route';
export type { RouteObject, RouterRouteInfo } from './route';
export { indexTable, indexWhenIdle } from './routeIndex';
export { useMatches } from './useMatches';
