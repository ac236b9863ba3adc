/** @jest-environment node */
import React from 'react';
import { Outlet } from 'react-router';
import { defineLoader, useLoaderValue } from 'redux-ahead';
import { handlerFor, readerOf } from '../support/handler';
import { source } from '../support/basics';

const tagsOf = (name) => (
  <>
    <title>{name}</title>
    <meta property="og:image" content={`${name} 1`} />
    <meta property="og:image" content={`${name} 2`} />
    <link rel="canonical" href={name} />
  </>
);
const writtenFor = (name) =>
  `<title>${name}</title><meta property="og:image" content="${name} 1"/><meta property="og:image" content="${name} 2"/><link rel="canonical" href="${name}"/>`;

const headOf = async (response) => /<head>(.*?)<script/s.exec(await response.text())[1];

/** It suspends in the shell, so React gets to its tags after everything else. */
function Late({ name, children = null }) {
  useLoaderValue(value, name);
  return (
    <>
      {tagsOf(name)}
      {children}
    </>
  );
}
const value = defineLoader({
  key: 'value',
  promise: () => new Promise((resolve) => setImmediate(resolve, 1)),
});

const LAYOUTS = {
  'before its outlet': [tagsOf('layout'), <Outlet />],
  'after its outlet': [<Outlet />, tagsOf('layout')],
  'once it has suspended': [
    <Late name="layout">
      <Outlet />
    </Late>,
  ],
};
const PAGES = { 'at once': tagsOf('page'), 'once it has suspended': <Late name="page" /> };

describe.each(Object.keys(LAYOUTS))('with a layout that has tags %s', (layout) => {
  const element = React.createElement('main', null, ...LAYOUTS[layout]);
  const send = (page) =>
    handlerFor([
      {
        element: (
          <>
            {tagsOf('root')}
            <Outlet />
          </>
        ),
        children: [{ element, children: [{ path: '/', element: page }] }],
      },
    ])();

  test.each(Object.keys(PAGES))(
    'those that the page renders %s win, and each of them stays',
    async (page) => {
      expect(await headOf(await send(PAGES[page]))).toBe(writtenFor('page'));
    },
  );

  test('they stay for a page that has none', async () => {
    expect(await headOf(await send('text'))).toBe(writtenFor('layout'));
  });
});

test("a page's tag replaces only those with its subject", async () => {
  const element = (
    <>
      <meta name="author" content="layout" />
      <meta name="Description" content="layout" />
      <Outlet />
    </>
  );
  const children = [{ path: '/', element: <meta name="description" content="page" /> }];
  expect(await headOf(await handlerFor([{ element, children }])())).toBe(
    '<title>Default</title><meta name="author" content="layout"/><meta name="description" content="page"/>',
  );
});

test('routes inside an <svg>, or in a part that is streamed, leave nothing of ours in the HTML', async () => {
  const slow = defineLoader({ key: 'slow', promise: source() });
  const Slow = () => (useLoaderValue(slow), (<Outlet />));
  const streamed = {
    element: (
      <React.Suspense fallback="waiting">
        <Slow />
      </React.Suspense>
    ),
    children: [{ path: '/', element: <circle /> }],
  };
  const until = readerOf(
    await handlerFor([
      {
        element: (
          <svg>
            <Outlet />
          </svg>
        ),
        children: [streamed],
      },
    ])(),
  );
  const shell = await until('waiting');
  slow.promise.last.resolve(1);
  const html = shell + (await until('</html>'));
  expect(html).toContain('<circle>');
  expect(html).not.toContain('<meta');
});
