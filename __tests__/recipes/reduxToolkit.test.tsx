import { createAsyncThunk } from '@reduxjs/toolkit';
import { createApi } from '@reduxjs/toolkit/query';
import { answer, makeStore, mount, source } from '../support/app';
import { byId, home, itemRoute } from '../support/loaders';

describe('the recipes for Redux Toolkit', () => {
  async function check(loader, request, store) {
    const app = await mount('ReduxAsyncConnect', [home, itemRoute(loader)], { store });
    await app.go('/c/1');
    await app.go('/c/2');
    expect(request.calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    await answer(request, 'two');
    expect(app.text()).toBe('c(two)');
  }

  test('a loader dispatches a createAsyncThunk thunk and passes the abort on', async () => {
    const request = source();
    const fetchItem = createAsyncThunk('item', (id, { signal }) => request({ signal }));
    await check(
      byId(({ args, dispatch, signal }) => dispatch(fetchItem(args, { signal })).unwrap()),
      request,
      makeStore(),
    );
  });

  test('a loader dispatches an RTK Query endpoint and passes the abort on', async () => {
    const request = source();
    const api = createApi({
      baseQuery: async (_, { signal }) => ({ data: await request({ signal }) }),
      keepUnusedDataFor: 0,
      endpoints: (build) => ({ item: build.query({ query: (id) => id }) }),
    });
    const loader = byId(({ args, dispatch, signal }) => {
      const query = dispatch(api.endpoints.item.initiate(args, { subscribe: false, forceRefetch: true }));
      signal.addEventListener('abort', () => query.abort());
      return query.unwrap();
    });
    await check(
      loader,
      request,
      makeStore(undefined, { reducers: { api: api.reducer }, middleware: [api.middleware] }),
    );
  });
});
