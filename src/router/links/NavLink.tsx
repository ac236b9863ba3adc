import React from 'react';
import type { ForwardRefExoticComponent, Ref, RefAttributes } from 'react';
import { NavLink as RouterNavLink, useResolvedPath } from 'react-router';
import type { NavLinkProps as RouterNavLinkProps, NavLinkRenderProps } from 'react-router';
import { usePending } from '../../react/usePendingNavigation';
import { decodeOrKeep, withoutEndSlash } from '../../url/location';
import { usePrefetchProps } from './Link';
import type { Prefetching } from './Link';

/** The props of React Router's `NavLink`, with our `prefetch`. */
export type NavLinkProps = Omit<RouterNavLinkProps, 'prefetch'> & Prefetching;

/** Whether the page being loaded is at the link's path or, without `end`, below it. */
function useIsPending({ to, relative, end, caseSensitive }: NavLinkProps): boolean {
  const { pathname } = useResolvedPath(to, { relative });
  const spell = (path: string): string => decodeOrKeep(caseSensitive ? path : path.toLowerCase());
  return usePending((pending) => {
    if (!pending) return false;
    const [next, own] = [spell(pending.location.pathname), spell(pathname)];
    return next === own || (!end && next.startsWith(withoutEndSlash(own) + '/'));
  });
}

/**
 * React Router's `NavLink`, with the `prefetch` of our `Link`. While its page loads, it has `isPending` and the
 * class `pending`.
 */
export const NavLink: ForwardRefExoticComponent<NavLinkProps & RefAttributes<HTMLAnchorElement>> =
  /* @__PURE__ */ React.forwardRef(function NavLink(
    { prefetch: when, className, style, children, ...props }: NavLinkProps,
    ref: Ref<HTMLAnchorElement>,
  ) {
    const isPending = useIsPending(props);
    const given =
      <Value,>(prop: Value | ((state: NavLinkRenderProps) => Value)) =>
      (state: NavLinkRenderProps): Value =>
        typeof prop === 'function'
          ? (prop as (state: NavLinkRenderProps) => Value)({
              ...state,
              isPending: isPending || state.isPending,
            })
          : prop;
    const classesOf = (state: NavLinkRenderProps): string =>
      [
        className,
        state.isActive && 'active',
        state.isPending && 'pending',
        state.isTransitioning && 'transitioning',
      ]
        .filter(Boolean)
        .join(' ');
    return (
      <RouterNavLink
        {...props}
        {...usePrefetchProps(when, props, ref)}
        className={given(typeof className === 'function' ? className : classesOf)}
        style={given(style)}
      >
        {given(children)}
      </RouterNavLink>
    );
  });
