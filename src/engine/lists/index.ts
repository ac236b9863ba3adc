// Lists that grow by pages. A list is a defined loader, and this part adds its `promise` and a page at either end.
export { growthOf, loadMore } from './loadMore';
export { loadPages } from './loadPages';
export { cursorBeyond, pagerOf } from './pager';
export type { PagerOptions } from './pager';
