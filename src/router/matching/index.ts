// Turns a route table and a URL into the branch that the engine loads.
export { checkTable, warnOfLateMiddleware, warnOfUnrunFields, warnOfUnrunFieldsIn } from './checks';
export { branchOf, cutAt, isSameShape, matchBranch } from './matchBranch';
export type { RouterLevel } from './matchBranch';
export { infoOf, labelOf } from './route';
export type { RouteObject, RouterRouteInfo } from './route';
export { indexTable, indexWhenIdle } from './routeIndex';
export { useMatches } from './useMatches';
