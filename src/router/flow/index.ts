// The fetch flow's components, given React Router 7 or 8.
export { withFetchFlow, withReduxFlow } from './hocs';
