// Compiled, never run.
import type { Store } from '@reduxjs/toolkit';
import React from 'react';
import { createBrowserRouter, createStaticHandler } from 'react-router';
import {
  connectRoutes,
  createPathTo,
  loadPage,
  PageScroll,
  Redirect,
  ReduxAsyncConnect,
  Status,
  withInitialProps,
} from 'redux-ahead';
import type { PageAttributes, RouteObject } from 'redux-ahead';

declare const store: Store;

function User({ name, greeting, isLoading }: { name: string; greeting: string; isLoading: boolean }) {
  return <p aria-busy={isLoading}>{`${greeting} ${name}`}</p>;
}
User.getInitialProps = async ({ params }: PageAttributes, previous: Partial<PageAttributes>) => ({
  name: params.id ?? previous.pathname ?? '',
});
const UserPage = withInitialProps(User);

@withInitialProps
class About extends React.Component<{ text?: string }> {
  static keepMounted = true;
  static getInitialProps = ({ userAgent }: PageAttributes) => ({ text: userAgent });
  override render() {
    return this.props.text;
  }
}

export const pages = [
  <UserPage greeting="Hello" />,
  // @ts-expect-error -- nothing supplies `greeting`
  <UserPage />,
  // @ts-expect-error -- getInitialProps supplies `name`
  <UserPage greeting="Hello" name="Ann" />,
];

// @ts-expect-error -- getInitialProps must give an object
withInitialProps(Object.assign(() => null, { getInitialProps: () => 'text' }));
// @ts-expect-error -- the module has no default export
loadPage(async () => ({ User }));

const routes = [
  {
    id: 'home',
    path: '/',
    children: [
      { id: 'about', path: ':lang?/about', Component: About },
      { index: true, element: <p /> },
      { id: 'file', path: 'files/*' },
      {
        path: 'users/:user',
        children: [
          { id: 'post', path: 'posts/:post.html', lazy: loadPage(async () => ({ default: User })) },
          { id: 'user', index: true },
        ],
      },
    ],
  },
] as const satisfies readonly RouteObject[];
const pathTo = createPathTo(routes);

export const urls: string[] = [
  pathTo('home'),
  pathTo('home', {}, { tag: ['a', 1], all: true, none: undefined }),
  pathTo('about'),
  pathTo('about', { lang: 'fr' }),
  pathTo('file', { '*': 'a/b' }),
  pathTo('user', { user: 1 }),
  pathTo('post', { user: 'ann', post: 2 }, new URLSearchParams()),
  // @ts-expect-error -- no route has this id
  pathTo('nobody'),
  // @ts-expect-error -- it needs parameters
  pathTo('user'),
  // @ts-expect-error -- it needs its parent's parameter too
  pathTo('post', { post: 2 }),
  // @ts-expect-error -- it has no such parameter
  pathTo('user', { user: 1, post: 2 }),
  // @ts-expect-error -- it has no parameters
  pathTo('home', { user: 1 }),
  // @ts-expect-error -- a required parameter cannot be undefined
  pathTo('user', { user: undefined }),
  // A table without literal types is checked at run time only.
  createPathTo(routes as readonly RouteObject[])('anything', { at: 'all' }),
];

createBrowserRouter(connectRoutes(routes, { store }));
createStaticHandler(connectRoutes(routes, { store }));
// @ts-expect-error -- it needs the store
connectRoutes(routes, {});

export const elements = [
  <ReduxAsyncConnect routes={routes} />,
  <PageScroll mode="reset" />,
  <PageScroll container={{ current: document.createElement('div') }} />,
  // @ts-expect-error -- it takes the ref, not the element
  <PageScroll container={document.createElement('div')} />,
  // @ts-expect-error -- no such mode
  <PageScroll mode="smooth" />,
  <Redirect to={pathTo('home')} status={301} />,
  // @ts-expect-error -- 200 is no redirect
  <Redirect to="/" status={200} />,
  // @ts-expect-error -- it needs a code
  <Status />,
];
