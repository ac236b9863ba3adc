import { configureStore, createSlice } from '@reduxjs/toolkit';
import { createApi, fetchBaseQuery, skipToken as rtkSkipToken } from '@reduxjs/toolkit/query';
import React from 'react';
import {
  awaitQuery,
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  invalidate,
  reducer,
  setData,
  skipToken,
  updateAll,
  useHelpers,
  useInfiniteLoader,
  useLoader,
  useLoaderValue,
  useMutation,
  useRefresh,
} from 'redux-ahead';
import type { LoadError, RouteObject } from 'redux-ahead';
import { exactly } from './register';
import type { Api, Country } from './register';

const country = defineLoader({
  key: 'country',
  args: ({ params }) => params.code ?? '',
  staleWhileRevalidate: 1000,
  promise: ({ args, helpers }) => helpers.api.country(args),
});

const feed = defineInfiniteLoader({
  key: 'feed',
  args: ({ query }) => query.get('tag'),
  needs: { country },
  first: 0,
  async promise({ args, cursor, needs, helpers, signal }) {
    exactly<string | null>()(args);
    exactly<number>()(cursor);
    return { rows: await helpers.api.countries(needs.country.borders, { signal }), hasMore: true };
  },
  next: (page, cursor) => (page.hasMore ? cursor + 1 : undefined),
});

export const route: RouteObject = { path: '/', promises: [feed] };

defineInfiniteLoader({
  key: 'byToken',
  first: null as string | null,
  promise: async ({ cursor }) => ({ after: cursor ?? 'start' }),
  next: (page) => page.after,
});

defineInfiniteLoader({
  key: 'wrongCursor',
  first: 0,
  promise: async () => ({ after: 'a' }),
  // @ts-expect-error -- a cursor has the type of `first`
  next: (page) => page.after,
});

const rename = defineMutation({
  key: 'rename',
  promise: (code: string, { helpers, signal }) => helpers.api.country(code, { signal }),
  optimistic(code, { update, updateAll }) {
    exactly<string>()(code);
    update(country, code, (draft) => void (draft.name = 'Gaul'));
    updateAll(feed, (draft, args) => {
      exactly<string | null>()(args);
      draft.pages[0]?.rows.pop();
    });
    // @ts-expect-error -- the args are the loader's
    update(country, 1, () => {});
    // @ts-expect-error -- so is the draft
    update(country, code, (draft) => void (draft.name = 1));
    // @ts-expect-error -- and what a recipe returns
    updateAll(country, () => 'France');
  },
  invalidates(code, result) {
    exactly<Country>()(result);
    return [{ loader: country, args: code }, { loader: feed, args: null }, { tags: ['feed'] }, feed, 'key'];
  },
  queue: (code) => code,
});

const promise = async (id: number) => id;
defineMutation({ key: 'one', promise, invalidates: (id) => ({ loader: country, args: String(id) }) });
defineMutation({
  key: 'fixed',
  promise,
  invalidates: [country, { loader: country, args: 'FRA' }],
  queue: 'all',
});
defineMutation({
  key: 'either',
  promise,
  invalidates: (id) => (id ? [{ loader: country, args: 'FRA' }, feed] : []),
});
defineMutation({
  key: 'mapped',
  promise,
  invalidates: () => ['FRA'].map((args) => ({ loader: country, args })),
});
// @ts-expect-error -- the args are the loader's
defineMutation({ key: 'wrong', promise, invalidates: (id) => [feed, { loader: country, args: id }] });
// @ts-expect-error -- in a fixed list too
defineMutation({ key: 'wrong', promise, invalidates: [{ loader: country, args: 1 }] });
// @ts-expect-error -- a number is no target
defineMutation({ key: 'wrong', promise, invalidates: (id) => [id] });
// @ts-expect-error -- nor is nothing
defineMutation({ key: 'wrong', promise, invalidates: () => {} });

const signOut = defineMutation({ key: 'signOut', promise: async () => {} });
const ping = defineMutation({ key: 'ping', promise: (_: void, { helpers }) => helpers.api.regions() });

const store = configureStore({ reducer: { reduxAsyncConnect: reducer } });
exactly<Promise<Country>>()(store.dispatch(rename('FRA')).unwrap());
void store.dispatch(signOut());
void store.dispatch(ping());
// @ts-expect-error -- the argument is the mutation's
void store.dispatch(rename(1));

createSlice({
  name: 'log',
  initialState: '',
  reducers: {},
  extraReducers: (builder) =>
    builder
      .addCase(rename.fulfilled, (_, { payload, meta }) => payload.name + meta.arg.trim())
      .addCase(rename.rejected, (_, { error }) => (exactly<LoadError>()(error), error.message)),
});

store.dispatch(invalidate({ loader: country, args: 'FRA' }));
// @ts-expect-error -- the args are the loader's
invalidate({ loader: country, args: 1 });
store.dispatch(setData(country, 'FRA', { code: 'FRA', name: 'France', borders: [] }));
// @ts-expect-error -- the value is the loader's
setData(country, 'FRA', { code: 'FRA' });

const api = createApi({
  baseQuery: fetchBaseQuery(),
  endpoints: (build) => ({
    post: build.query<{ title: string }, number>({ query: (id) => `/${id}` }),
    save: build.mutation<void, number>({ query: () => '/' }),
    all: build.query<string[], void>({ query: () => '/' }),
  }),
});
const post = defineLoader({ key: 'post', promise: (context) => awaitQuery(context, api.endpoints.post, 1) });
const all = defineLoader({ key: 'all', promise: (context) => awaitQuery(context, api.endpoints.all) });
// @ts-expect-error -- a mutation is no query
defineLoader({ key: 'wrong', promise: (context) => awaitQuery(context, api.endpoints.save, 1) });
// @ts-expect-error -- the argument is the endpoint's
defineLoader({ key: 'wrong', promise: (context) => awaitQuery(context, api.endpoints.post, '1') });

export function Page({ code }: { code?: string }) {
  exactly<Api>()(useHelpers().api);
  exactly<{ title: string }>()(useLoaderValue(post));
  exactly<string[]>()(useLoaderValue(all));
  exactly<Country | undefined>()(useLoader(country, code ?? skipToken, { keepPrevious: true }).data);
  useLoader(country, rtkSkipToken);
  // @ts-expect-error -- it always gives a value
  useLoaderValue(country, skipToken);

  useRefresh();
  useRefresh({ only: [country, { tags: ['feed'] }], every: 1000 });
  useRefresh({ only: { loader: country, args: 'FRA' } });
  // @ts-expect-error -- the args are the loader's
  useRefresh({ only: { loader: country, args: 1 } });

  const { pages, loadMore } = useInfiniteLoader(feed, 'tag');
  exactly<{ rows: Country[]; hasMore: boolean }[]>()(pages);
  exactly<number[]>()(useLoaderValue(feed).cursors);
  // @ts-expect-error -- the args are the loader's
  useInfiniteLoader(feed, 1);
  // @ts-expect-error -- it is no list
  useInfiniteLoader(country);

  const { mutate, data, error } = useMutation(rename);
  exactly<Country | undefined>()(data);
  exactly<LoadError | null>()(error);
  void useMutation(signOut).mutate();
  // @ts-expect-error -- the argument is the mutation's
  void mutate(1);
  async function action(form: FormData) {
    const { data, error } = await mutate(String(form.get('code')));
    if (!error) exactly<Country>()(data);
  }
  return <form action={action} onScroll={loadMore} />;
}

defineMutation({ key: 'all', promise: (_: void) => 1, invalidates: true });
defineMutation({
  key: 'allOrOne',
  promise: (isAll: boolean) => isAll,
  invalidates: (isAll) => isAll || country,
});
// @ts-expect-error -- [] names nothing
defineMutation({ key: 'none', promise: (_: void) => 1, invalidates: false });

updateAll(country, (draft, code) => void (exactly<string>()(code), (draft.name = code)));
// @ts-expect-error -- the value is the loader's
updateAll(country, () => 1);
