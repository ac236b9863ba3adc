import React from 'react';
import { redirect } from 'react-router';
import { defineMutation, invalid, isInvalid, localPath, useForm, useMutation } from 'redux-ahead';
import type { LoadError, RouteObject } from 'redux-ahead';
import * as v from 'valibot';
import * as z from 'zod';
import { exactly } from './register';

const publish = defineMutation({
  key: 'publish',
  input: z.object({
    title: z.string(),
    words: z.string().transform(Number),
    tags: z.array(z.string()).default([]),
    cover: z.file().optional(),
  }),
  async promise(article, { request, responseHeaders }) {
    exactly<number>()(article.words);
    exactly<string[]>()(article.tags);
    exactly<Request | undefined>()(request);
    exactly<Headers | undefined>()(responseHeaders);
    if (!article.title) throw invalid({ title: 'Taken' });
    return article.words ? { id: 1 } : redirect(localPath(article.title));
  },
  optimistic: ({ words }) => exactly<number>()(words),
  queue: ({ words }) => words.toFixed(),
});

const byButton = defineMutation({
  key: 'byButton',
  input: v.variant('intent', [
    v.object({ intent: v.literal('rename'), name: v.string() }),
    v.object({ intent: v.literal('remove') }),
  ]),
  promise: (args) => (args.intent === 'rename' ? args.name : null),
});

const signOut = defineMutation({ key: 'signOut', promise: async () => {} });
const like = defineMutation({ key: 'like', promise: (slug: string) => slug });

export function Editor() {
  const form = useForm(publish, { reset: false, id: 1 });
  exactly<string | undefined>()(form.values.words);
  exactly<string[] | undefined>()(form.values.tags);
  exactly<undefined>()(form.values.cover);
  exactly<string | undefined>()(form.issues.cover);
  exactly<LoadError | null>()(form.error);
  exactly<{ id: number } | undefined>()(form.data);
  // @ts-expect-error -- the schema has no such field
  void form.issues.titel;

  exactly<string | undefined>()(useForm(byButton).issues.name);
  const record = { id: 1, title: 'a', words: 7, tags: ['a'], author: { name: 'Ada' } };
  exactly<string | undefined>()(useForm(publish, { defaults: record }).values.words);
  // @ts-expect-error -- no field can show an object
  useForm(publish, { defaults: { title: record.author } });
  useForm(signOut);
  // @ts-expect-error -- a form gives an object
  useForm(like);

  const { mutate } = useMutation(publish);
  void mutate({ title: 'a', words: '7' });
  // @ts-expect-error -- a call takes what the schema takes
  void mutate({ title: 'a', words: 7 });
  return <form {...form.props} />;
}

// @ts-expect-error -- promise must take what the schema gives
defineMutation({ key: 'wrong', input: z.object({ a: z.string() }), promise: (args: { a: number }) => args });
// @ts-expect-error -- a message is text
invalid({ title: 7 });
export const issuesOf = (error: unknown): Partial<Record<string, string>> =>
  isInvalid(error) ? error.issues : invalid('No').issues;

export const routes: RouteObject[] = [
  { path: '/', mutations: [publish, byButton, signOut] },
  { lazy: async () => ({ Component: Editor, mutations: [publish] }) },
  // @ts-expect-error -- that is no mutation
  { mutations: [Editor] },
];
