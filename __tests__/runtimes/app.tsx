// The app that runs on each runtime and React. It asks the test for its data, at the origin `DESK`.
import { configureStore } from '@reduxjs/toolkit';
import React from 'react';
import { redirect } from 'react-router';
import { defineLoader, defineMutation, invalid, reducer, useForm, useLoaderValue } from 'redux-ahead';
import { createHandler } from 'redux-ahead/server';

declare const DESK: string;

const ask = async (name, signal?) => (await fetch(`${DESK}/${name}`, { signal })).text();
const asking = (key, options?) =>
  defineLoader({ key, promise: ({ signal }) => ask(key, signal), ...options });

const shared = asking('shared', { shared: { ttl: 60_000 } });
const slow = asking('slow', { wait: 'never' });
const sendsAway = { promise: async () => redirect(await ask('away')) };
const present = { promise: () => ask('present') };

const Value = ({ of }) => <p>{useLoaderValue(of)}</p>;
const never = new Promise(() => {});
const Forever = () => {
  throw never;
};
const later = (element) => (
  <main>
    <React.Suspense fallback="waiting">{element}</React.Suspense>
  </main>
);
const paragraphs = (count) =>
  Array.from({ length: count }, (_, index) => <p key={index}>{'日本語のテキスト😀é'.repeat(index % 7)}</p>);

const lazyPage = { index: true, lazy: async () => ({ element: <p>{await ask('code')}</p> }) };

/** It sends back its fields, in a cookie or an issue. */
const echo = defineMutation({
  key: 'echo',
  promise(fields, { responseHeaders }) {
    const text = JSON.stringify(fields, (_, value) =>
      value instanceof File ? [value.name, value.size] : value,
    );
    if (!fields.title) throw invalid({ title: 'No title' });
    responseHeaders.append('Set-Cookie', `fields=${encodeURIComponent(text)}`);
    responseHeaders.append('Set-Cookie', 'second=1');
  },
});
const Form = () => <p>{useForm(echo, { id: '' }).issues.title}</p>;

const routes = [
  { path: '/form', Component: Form, mutations: [echo] },
  { path: '/plain', promises: [{ key: 'body', promise: ({ request }) => request.text() }], element: 'page' },
  { path: '/', element: React.version },
  { path: '/forever', Component: Forever },
  { path: '/forever-below', element: later(<Forever />) },
  { path: '/streamed', promises: [slow], element: later(<Value of={slow} />) },
  {
    path: '/owed',
    promises: [defineLoader({ key: 'owed', wait: 'never', promise: () => new Promise(() => {}) })],
    element: 'shell',
  },
  { path: '/in-shell', element: <Value of={slow} /> },
  { path: '/japanese', element: <main>{paragraphs(2000)}</main> },
  { path: '/shared/away', promises: [sendsAway, shared] },
  { path: '/shared/stay', promises: [shared, present], element: <Value of={shared} /> },
  { path: '/lazy/away', promises: [sendsAway], children: [lazyPage] },
  { path: '/lazy/stay', promises: [present], children: [lazyPage] },
];

const handlerWith = (options) =>
  createHandler({
    routes,
    template: '<!doctype html><html><head></head><body><div id="root"><!--app--></div></body></html>',
    createStore: () => configureStore({ reducer: { reduxAsyncConnect: reducer } }),
    onError() {},
    ...options,
  });
const handlers = { patient: handlerWith({}), hasty: handlerWith({ renderTimeout: 200 }) };

export async function handle(request) {
  const { searchParams } = new URL(request.url);
  const response = await handlers[searchParams.has('hasty') ? 'hasty' : 'patient'](request);
  if (searchParams.has('tell')) void ask(`answered ${response.status}`);
  return response;
}
