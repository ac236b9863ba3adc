// Turns a route table and a URL into the branch that the engine loads.
export { checkTable, warnOfLateMiddleware, warnOfUnrunFields, warnOfUnrunFieldsIn } from './checks';
export { branchOf, cutAt, fetchCodeAt, isSameShape, matchBranch } from './matchBranch';
export type { RouterLevel } from './matchBranch';
export { infoOf, labelOf, onCodeFailure } from './route';
export type { AppArgs, RouteArgs, RouteObject, RouterRouteInfo } from './route';
export { indexTable, indexWhenIdle } from './routeIndex';
export { useMatches } from './useMatches';
