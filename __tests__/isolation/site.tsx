// Builds a scenario's app. Every call to its API, and every read of its cache, waits for the test.
import { configureStore } from '@reduxjs/toolkit';
import React from 'react';
import { data, redirect, useLoaderData } from 'react-router';
import {
  defineLoader,
  defineMutation,
  invalid,
  reducer,
  updateData,
  useForm,
  useLoader,
  useLoaderValue,
} from 'redux-ahead';
import { createHandler, dataRouter } from 'redux-ahead/server';
import * as z from 'zod';
import { onRouter, routing } from '../support/routing';

const cookieOf = (key, name) => `${key}=secret-of-${name}`;

/** A public value is the same whoever asks. Any other ending names the visitor whose `helpers` were used. */
function end({ ending }, key, value, visitor) {
  const init = { headers: { 'Set-Cookie': cookieOf(key, visitor.name) } };
  if (ending === 'refusal') throw Object.assign(new Error(`Slow down, ${visitor.name}`), { status: 429 });
  if (ending === 'crash') throw new Error(`It broke for ${visitor.name}`);
  if (ending === 'redirect') return redirect(`/sign-in?as=${visitor.name}`, init);
  if (ending === 'thrownRedirect') throw redirect(`/sign-in?as=${visitor.name}`, init);
  if (ending !== 'dataCookie') return ending === 'dataValue' ? data(value) : value;
  visitor.onCookie(cookieOf(key, visitor.name));
  return data(value, init);
}

function defineAll(specs, ask) {
  const loaders = [];
  for (const [index, spec] of specs.entries()) {
    const key = `l${index}`;
    const needed = index ? spec.needs.map((pick) => loaders[pick % index]) : [];
    const does = (effect) => spec.effects.includes(effect);
    const promise = async ({ args, needs, helpers: visitor, signal, dispatch, responseHeaders }) => {
      await ask(key);
      signal.throwIfAborted();
      // An API client is often tied to its request.
      visitor.signal.throwIfAborted();
      const value = { key, args: String(args), needs: JSON.stringify(needs), at: new Date(0), notes: [] };
      const mark = dispatch ? visitor.name : key;
      if (dispatch) value.notes.push(visitor.name);
      for (const need of needed) {
        if (does('changeInPlace')) needs[need.key].notes.push(mark);
        if (does('updateData')) dispatch?.(updateData(need, undefined, ({ notes }) => void notes.push(mark)));
      }
      if (does('header') && responseHeaders) {
        responseHeaders.set('Cache-Control', 'private');
        responseHeaders.append('Set-Cookie', cookieOf(`${key}-header`, visitor.name));
        visitor.onCookie(cookieOf(`${key}-header`, visitor.name));
      }
      return end(spec, key, value, visitor);
    };
    loaders.push(
      defineLoader({
        key,
        args: { id: ({ params }) => params.id, notJson: ({ query }) => query }[spec.args],
        needs: Object.fromEntries(needed.map((need) => [need.key, need])),
        shared: spec.sharing === 'shared' ? { ttl: 3_600_000 } : undefined,
        wait: spec.place === 'streamed' ? 'never' : 'always',
        promise,
      }),
    );
  }
  return loaders;
}

/** It goes by its fields alone, so another visitor's would show in the response. */
const defineSave = (ask) =>
  defineMutation({
    key: 'save',
    input: z.object({ name: z.string(), ending: z.string().regex(/^(?!wrongInput)/), password: z.string() }),
    async promise({ name, ending }, { helpers: visitor, responseHeaders }) {
      await ask('save');
      responseHeaders.append('Set-Cookie', cookieOf('save', name));
      visitor.onCookie(cookieOf('save', visitor.name));
      if (ending === 'refusal') throw invalid({ name: `${name} is taken` });
      if (ending === 'crash') throw new Error(`It broke for ${name}`);
      return ending === 'redirect' ? redirect(`/saved?as=${name}`) : name;
    },
    invalidates: true,
  });

function Form({ of }) {
  const { props, values, issues, error } = useForm(of, { id: 'form' });
  return (
    <form {...props}>
      <input name="name" defaultValue={values.name} />
      {JSON.stringify([issues, error])}
    </form>
  );
}

const print = (value) => <p>{JSON.stringify([value, typeof value?.at])}</p>;
const Value = ({ of }) => print(useLoaderValue(of));
const Flags = ({ of }) => print(useLoader(of).data);

/** The router's own. Every request goes through the same routes, so it names whoever's `helpers` it was given. */
async function ownLoader({ helpers: visitor }) {
  await null;
  return data(visitor.name, { headers: { 'Set-Cookie': cookieOf('router', visitor.name) } });
}
const OwnData = () => print(useLoaderData());

function viewOf(loader, place) {
  if (place === 'needed') return null;
  if (place === 'blocking' || place === 'flags') return <Flags of={loader} />;
  if (place === 'shell') return <Value of={loader} />;
  return (
    <React.Suspense fallback="…">
      <Value of={loader} />
    </React.Suspense>
  );
}

/** The keys of the loads that an action ends. */
function keysEndedBy({ type, payload }) {
  if (/LOAD_(SUCCESS|FAIL)$/.test(type)) return [payload.key];
  if (/^save\/(fulfilled|rejected)/.test(type)) return ['save'];
  const changes = type === '@ahead/CHANGE' ? payload : [];
  return changes.filter(({ op }) => /succeed|fail|abort/.test(op)).map(({ entry }) => entry.key);
}

/** The end of its body waits for the test, so that bodies overlap too. */
function postOf(url, fields, { signal, ask }) {
  const bytes = new TextEncoder().encode(String(new URLSearchParams(fields)));
  const body = ReadableStream.from(
    (async function* () {
      yield bytes.slice(0, -1);
      await ask();
      yield bytes.slice(-1);
    })(),
  );
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
  return new Request(`${url}&@post=save&@form=form`, {
    method: 'POST',
    headers,
    body,
    signal,
    duplex: 'half',
  });
}

/** `open` lists the questions that wait for an answer. Each has a `key`, unless it is for the cache or a body. */
export function createSite(specs, { overlaps }) {
  const open = [];
  const ask = (key?) => new Promise((answer) => open.push({ key, answer }));
  const askIfOverlapping = () => overlaps && ask();
  const loaders = defineAll(specs, ask);
  const save = defineSave(ask);
  const records = new Map();
  const visitors = new WeakMap();

  const options = {
    routes: [
      {
        path: '/:id',
        promises: loaders.filter((_, index) => /blocking|streamed/.test(specs[index].place)),
        mutations: [save],
        loader: routing.hasMiddleware && ownLoader,
        element: React.createElement(
          'main',
          null,
          <Form of={save} />,
          routing.hasMiddleware && <OwnData />,
          ...loaders.map((each, at) => viewOf(each, specs[at].place)),
        ),
      },
    ],
    template: '<!doctype html><body><!--app--></body>',
    helpers: (request) => visitors.get(request),
    createStore(request) {
      const record = () => (next) => (action) => {
        visitors.get(request).arrivals.push(...keysEndedBy(action));
        return next(action);
      };
      return configureStore({
        reducer: { reduxAsyncConnect: reducer },
        middleware: (defaults) => defaults().concat(record),
      });
    },
    cache: {
      get: async (key) => (await askIfOverlapping(), records.get(key)),
      set: (key, text) => records.set(key, text),
      delete: (key) => records.delete(key),
    },
    headers: () => ({ 'Cache-Control': 'public' }),
    isCrawler: (request) => visitors.get(request).client === 'crawler',
    onError() {},
    basename: routing.basename,
    nonce: routing.basename && ((request) => visitors.get(request).name),
  };
  const handler = createHandler(onRouter(options, dataRouter));

  /** Sends a request. The visitor's `response` is set when its body has ended. */
  function arrive({ name, id, client, post }) {
    const leaving = new AbortController();
    const { signal } = leaving;
    const url = `http://localhost${routing.basename ?? ''}/${id}?as=${name}`;
    const request =
      post === 'none'
        ? new Request(url, { signal })
        : postOf(
            url,
            { name, ending: post, password: `secret-of-${name}` },
            { signal, ask: askIfOverlapping },
          );
    let hasHeaders = false;
    const visitor = {
      name,
      id,
      client,
      post,
      signal,
      hangUp: () => leaving.abort(),
      /** The keys of its loads, in the order in which they ended. */
      arrivals: [],
      /** The cookies that loaders set before the response left. */
      cookies: [],
      onCookie: (cookie) => hasHeaders || visitor.cookies.push(cookie),
      response: undefined,
    };
    visitors.set(request, visitor);
    void handler(request).then(async (response) => {
      hasHeaders = true;
      visitor.response = {
        status: response.status,
        headers: [...response.headers],
        body: await response.text(),
      };
    });
    return visitor;
  }

  return { open, records, arrive };
}
