import { fireEvent } from '@testing-library/react';
import React from 'react';
import { Outlet } from 'react-router';
import { defineLoader, defineMutation, useForm } from 'redux-ahead';
import * as z from 'zod';
import { mount, page, source, step } from '../support/app';

const article = z.object({
  title: z.string().trim().min(1, 'No title'),
  body: z.string().max(10, 'Too long'),
});

const titleAndBody = ({ values }) => (
  <>
    <input name="title" defaultValue={values.title} />
    <textarea name="body" defaultValue={values.body} />
    <button />
  </>
);

/** An app at `/blog/editor`, with one form. The pages `/blog/next` and `/other` wait for the test. */
export async function atEditor(
  host,
  { mutation = {}, form = {}, fields = titleAndBody, guards = [], isListed = true, ...options } = {},
) {
  const [write, next, other] = [source(), source(), source()];
  const nextLoader = defineLoader({ key: 'next', promise: next });
  const publish = defineMutation({
    key: 'publish',
    input: article,
    promise: (args, context) => write({ ...context, args }),
    ...mutation,
  });
  const hook = { current: undefined };
  function Editor() {
    const result = (hook.current = useForm(publish, form));
    return (
      <form {...result.props} title={Object.values(result.issues).join()}>
        {fields(result)}
      </form>
    );
  }
  const routes = [
    {
      path: '/blog',
      element: <Outlet />,
      promises: guards,
      mutations: isListed ? [publish] : [],
      children: [
        { path: 'editor', Component: Editor },
        { path: 'next', promises: [nextLoader], element: page('next', nextLoader) },
      ],
    },
    { path: '/other', promises: [{ promise: other }], element: 'other' },
    { path: '/sign-in', element: 'sign in' },
  ];
  const app = await mount(host, routes, { url: '/blog/editor', ...options });
  const field = (name) => app.container.querySelector(`[name="${name}"]`);
  const type = (texts) => {
    for (const [name, value] of Object.entries(texts)) fireEvent.change(field(name), { target: { value } });
  };
  const submit = async (texts = { title: 'Hello' }) => {
    await step(() => type(texts));
    await app.click('button');
  };
  return { app, write, next, other, nextLoader, publish, hook, field, submit };
}
