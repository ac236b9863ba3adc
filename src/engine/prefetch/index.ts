// Loads a page's code and defined loaders before the visitor goes there.
export { prefetch } from './prefetch';
