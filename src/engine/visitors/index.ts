// Who the visitor is, for an app whose loader has an `identity`. A change of visitor is a reset that keeps that value.
export { doubtSignedInVisitor, whenVisitorIsKnown } from './doubt';
export {
  countVisitors,
  currentPerson,
  distrustFirstAnswer,
  formerVisitorOf,
  isOtherVisitor,
  isSignedIn,
  reviewIdentities,
} from './identity';
export type { Former } from './identity';
export { watchVisitor } from './watch';
