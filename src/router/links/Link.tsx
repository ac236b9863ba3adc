import React from 'react';
import type {
  AnchorHTMLAttributes,
  ForwardRefExoticComponent,
  Ref,
  RefAttributes,
  SyntheticEvent,
} from 'react';
import { Link as RouterLink, resolvePath, useResolvedPath } from 'react-router';
import type { LinkProps as RouterLinkProps, To } from 'react-router';
import { prefetch } from '../../engine/prefetch';
import { PlaceContext } from '../../react/contexts';
import { useOptionChecks } from '../../react/devChecks';
import { useEngine } from '../../react/useEngine';
import { isAbsolute } from '../../url/location';

/**
 * Gives a function that fetches a page's code and defined loaders. It changes nothing on screen.
 *
 * @example
 * function France() {
 *   const prefetch = usePrefetch();
 *   return <li onMouseEnter={() => prefetch('/countries/FRA')}>France</li>;
 * }
 */
export function usePrefetch(): (to: To) => void {
  const engine = useEngine(React.useContext(PlaceContext));
  const route = useResolvedPath('.').pathname;
  const here = useResolvedPath({}).pathname;
  return React.useCallback(
    (to) => {
      const hasPath = typeof to === 'string' ? /^[^?#]/.test(to) : to.pathname;
      if (!isAbsolute(to)) prefetch(engine, resolvePath(to, hasPath ? route : here));
    },
    [engine, route, here],
  );
}

export interface Prefetching {
  /** When to fetch the page's code and defined loaders: on hover, focus or touch, in view, on render, or never. */
  prefetch?: 'intent' | 'viewport' | 'render' | 'none';
}

const INTENTS = ['onMouseEnter', 'onFocus', 'onTouchStart'] as const;

type AnchorProps = Pick<AnchorHTMLAttributes<HTMLAnchorElement>, (typeof INTENTS)[number]> &
  RefAttributes<HTMLAnchorElement>;

/** What a link needs on its anchor in order to prefetch its page. */
export function usePrefetchProps(
  when: Prefetching['prefetch'],
  props: Pick<LinkProps, 'to' | 'relative' | 'reloadDocument'> & AnchorProps,
  ref: Ref<HTMLAnchorElement>,
): AnchorProps {
  const engine = useEngine(React.useContext(PlaceContext));
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks(
      'a link',
      { ...props, ...(when && { prefetch: when }) },
      { prefetch: ['intent', 'viewport', 'render', 'none'] },
      true,
    );
  }
  const { pathname, search } = useResolvedPath(props.to, { relative: props.relative });
  const mode = isAbsolute(props.to) || props.reloadDocument ? 'none' : when;
  const start = React.useCallback(
    () => prefetch(engine, { pathname, search, hash: '' }),
    [engine, pathname, search],
  );
  const anchor = React.useRef<HTMLAnchorElement>(null);
  React.useImperativeHandle(ref, () => anchor.current as HTMLAnchorElement, []);

  React.useEffect(() => {
    if (mode === 'render') start();
    if (mode !== 'viewport' || !anchor.current || typeof IntersectionObserver === 'undefined') {
      return undefined;
    }
    const observer = new IntersectionObserver((sightings) => {
      if (!sightings.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      start();
    });
    observer.observe(anchor.current);
    return () => observer.disconnect();
  }, [mode, start]);

  const added: AnchorProps = { ref: anchor };
  for (const name of mode === 'intent' ? INTENTS : []) {
    added[name] = (event: SyntheticEvent) => {
      props[name]?.(event as never);
      if (!event.defaultPrevented) start();
    };
  }
  return added;
}

/** The props of React Router's `Link`, with our `prefetch`. */
export type LinkProps = Omit<RouterLinkProps, 'prefetch'> & Prefetching;

/**
 * React Router's `Link`. With `prefetch`, it loads its page's code and data before the click.
 *
 * @example
 * const France = () => <Link to="/countries/FRA" prefetch="intent">France</Link>;
 */
export const Link: ForwardRefExoticComponent<LinkProps & RefAttributes<HTMLAnchorElement>> =
  /* @__PURE__ */ React.forwardRef(function Link(
    { prefetch: when, ...props }: LinkProps,
    ref: Ref<HTMLAnchorElement>,
  ) {
    return <RouterLink {...props} {...usePrefetchProps(when, props, ref)} />;
  });
