// Who the visitor is, for an app whose loader has an `identity`. A change of visitor is a reset that keeps that value.
export { doubtSignedInVisitor, watchVisitor } from './doubt';
export { countVisitors, formerSliceOf, isOtherVisitor, reviewIdentities } from './identity';
