// Ways to go somewhere: links that prefetch, redirects, the query, and paths by name.
export { createPathTo } from './createPathTo';
export { Link, usePrefetch } from './Link';
export type { LinkProps } from './Link';
export { NavLink } from './NavLink';
export type { NavLinkProps } from './NavLink';
export { Redirect, Status } from './Redirect';
export { useSearchParams } from './useSearchParams';
export { useUrl } from './useUrl';
