// Lists that grow by pages. A list is a defined loader, and this part adds its `promise` and its next page.
export { growthOf, loadMore } from './loadMore';
export { cursorAfter, loadPages } from './loadPages';
export type { Pager } from './loadPages';
