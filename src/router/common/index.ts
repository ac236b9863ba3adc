// What both hosts and the components inside them share: React Router's contexts, boundaries, and the visitor's course.
export { Boundary, contentOf, errorViewOf, notFoundViewOf } from './Boundary';
export { courseOf, takeOverRouter } from './course';
export type { Step } from './course';
export { HostFrame } from './HostFrame';
export { RouteLevel } from './RouteLevel';
export {
  LocationContext,
  NavigationContext,
  RouteContext,
  RouterStateContext,
  useDataRouter,
  useHistory,
  withEncodedPaths,
} from './unsafe';
export type { History, LocationValue, NavigationValue, RouteValue } from './unsafe';
export { createRequests, hasElementOptions } from './requests';
