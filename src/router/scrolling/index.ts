// Scrolls and moves the focus when the page changes.
export { PageScroll } from './PageScroll';
export { navigationTiming } from './positions';
