import React from 'react';
import type { ActionFunctionArgs, LoaderFunctionArgs } from 'react-router';
import { defineLoader, defineUrl, Link, useLoader, useUrl } from 'redux-ahead';
import type { RouteObject } from 'redux-ahead';
import * as v from 'valibot';
import * as z from 'zod';
import { exactly } from './register';

const homeUrl = defineUrl('/');
const fileUrl = defineUrl('/files/:user/:year?/:name.json/*');
const shopUrl = defineUrl('/shops/:name', {
  search: z.object({ page: z.coerce.number().default(1), sort: z.enum(['new', 'old']).optional() }),
});
const itemUrl = defineUrl('/shops/:name/:id', {
  params: v.object({ id: v.number() }),
  search: v.object({ tags: v.optional(v.array(v.string()), []), name: v.optional(v.number()) }),
});
const reportUrl = defineUrl('/report', { search: z.object({ from: z.coerce.date() }) });

const shop = defineLoader({
  key: 'shop',
  args: shopUrl.read,
  promise: ({ args }) => exactly<{ name: string; page: number; sort?: 'new' | 'old' }>()(args),
});

export const route: RouteObject = { path: shopUrl.path, promises: [shop] };
exactly<'/shops/:name'>()(shopUrl.path);

export function action(args: ActionFunctionArgs | LoaderFunctionArgs) {
  exactly<{ user: string; name: string; '*': string; year?: string }>()(fileUrl.read(args));
  exactly<{ name: string; id: number; tags: string[] }>()(itemUrl.read(args));
  // @ts-expect-error It has no such param.
  return shopUrl.read(args).id;
}

homeUrl.href();
fileUrl.href({ user: 1, name: 'a' });
fileUrl.href({ user: 'a', name: 'a', year: undefined, '*': 'b/c' });
shopUrl.href({ name: 'a' }, { sort: 'new' });
itemUrl.href({ name: 'a', id: 1 }, { tags: ['a'] });
reportUrl.href({}, { from: new Date() });

// @ts-expect-error A path begins with a slash.
defineUrl('shops');
// @ts-expect-error A schema gives an object.
defineUrl('/', { search: z.string() });
// @ts-expect-error It has no params.
homeUrl.href({ name: 'a' });
// @ts-expect-error It has no query.
homeUrl.href({}, { page: 1 });
// @ts-expect-error The param is misspelt.
shopUrl.href({ nome: 'a' });
// @ts-expect-error The params are missing.
shopUrl.href();
// @ts-expect-error One param is missing.
itemUrl.href({ name: 'a' });
// @ts-expect-error The schema gives a number.
itemUrl.href({ name: 'a', id: '1' });
// @ts-expect-error A link takes the output's type, though the schema would coerce this.
shopUrl.href({ name: 'a' }, { page: '2' });
// @ts-expect-error The query has no such field.
shopUrl.href({ name: 'a' }, { size: 2 });
// @ts-expect-error The query has a field that is required.
reportUrl.href();
// @ts-expect-error The same.
reportUrl.href({}, {});

export function Shop() {
  const [values, setSearch] = useUrl(shopUrl);
  exactly<{ name: string; page: number; sort?: 'new' | 'old' }>()(values);
  useLoader(shop, values);
  setSearch({ page: undefined, sort: 'old' }, { replace: true });
  setSearch(({ page }) => ({ page: page + 1 }));
  useUrl(reportUrl)[1]({});
  exactly<string>()(useUrl(fileUrl)[0].user);
  // @ts-expect-error A param is no part of the query.
  setSearch({ name: 'a' });
  // @ts-expect-error It is not one of the choices.
  setSearch({ sort: 'best' });
  // @ts-expect-error It has no query.
  useUrl(homeUrl)[1]({ page: 1 });
  return <Link to={shopUrl.href(values, { page: 2 })} />;
}
