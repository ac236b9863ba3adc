// Lets React animate Back and Forward. It commits a transition that begins in a `popstate` at once and with no view
// transition, so that the browser can restore the scroll. Only an app that animates its pages gives that up.
const ACTIVE = ':active-view-transition';

/** A change of page in this document has run inside a view transition. */
let animatesPages = false;

/** Call it as React commits a change of page. */
export function noteViewTransition(): void {
  const canTell = typeof CSS !== 'undefined' && CSS.supports?.(`selector(${ACTIVE})`);
  if (canTell && document.documentElement.matches(ACTIVE)) animatesPages = true;
}

/** After a swipe, the browser has played an animation of its own. */
function isUnanimatedPopstate(event: Event | undefined): boolean {
  return event?.type === 'popstate' && !(event as PopStateEvent).hasUAVisualTransition;
}

/** Calls `swap` now, or in the next task if React would not animate it now. So a later swap can overtake it. */
export function whenAnimatable(swap: () => void): void {
  if (animatesPages && isUnanimatedPopstate(window.event)) setTimeout(swap);
  else swap();
}
