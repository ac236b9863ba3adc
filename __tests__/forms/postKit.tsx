import React from 'react';
import { Outlet } from 'react-router';
import { defineMutation, useForm } from 'redux-ahead';
import * as z from 'zod';
import { handlerFor } from '../support/handler';

export const ADDRESS = '@post=save&@form=one';

export function SaveForm({ mutation, id = 'one' }) {
  const { props, values, issues, error } = useForm(mutation, { id });
  return (
    <form {...props}>
      <input name="title" defaultValue={values.title} />
      <input name="password" type="password" />
      <output>{[issues.title, issues.password, error?.message].join('|')}</output>
    </form>
  );
}

export const outputsIn = (html) => [...html.matchAll(/<output>(.*?)<\/output>/g)].map(([, text]) => text);

/** A server whose layout at `/app` lists the mutation `save`. Its page `/app/page` has two forms for that. */
export function siteWith({ mutation = {}, layout = {}, page = {}, ...options } = {}) {
  const promise = jest.fn(mutation.promise);
  const input = z.looseObject({ title: z.string().min(1, 'No title') });
  const save = defineMutation({ key: 'save', input, ...mutation, promise });
  const element = (
    <>
      <SaveForm mutation={save} />
      <SaveForm mutation={save} id="two" />
    </>
  );
  const children = [{ path: 'page', element, ...page }];
  const routes = [
    { path: '/app', element: <Outlet />, mutations: [save], children, ...layout },
    { path: '/elsewhere', element: 'elsewhere' },
  ];
  const onError = jest.fn();
  const send = handlerFor(routes, { onError, ...options });
  const post = (fields = { title: 'Hello' }, { url = `/app/page?${ADDRESS}`, ...init } = {}) =>
    send(url, { method: 'POST', body: new URLSearchParams(fields), duplex: 'half', ...init });
  return { promise, save, onError, send, post };
}
