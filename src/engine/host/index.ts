// A host is the component that loads are kept under: `<ReduxAsyncConnect>`, the root of `connectRoutes`, or
// `<LoaderProvider>`. This part has what they all need: settings, a start and a stop, resets, and the server's stream.
export {
  addHostListener,
  configureHost,
  crashHost,
  createHost,
  earlyHostOf,
  mountHost,
  offerEarlyStart,
  offerScope,
  pageHasGone,
  renderUrgently,
  renewRender,
  requestRedirect,
  retakeFirstSlice,
  scopeOf,
  startEarly,
  startHost,
  subscribe,
} from './host';
export type { Host } from './host';
export { hasLevelMarks, linkStream, streamedValuesOf, streamOf } from './stream';
export type { ServerStream } from './stream';
export {
  askForCheckpoint,
  isRenderingUrgently,
  noteCommit,
  watchCommits,
  isBeforeCheckpoint,
  whenCommitted,
} from './commits';
export { countInputs, countInputsAndMoves, isDuringInput } from './input';
