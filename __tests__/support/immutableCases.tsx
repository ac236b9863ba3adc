// What holds for Immutable state on both entries. Each entry's test brings its own React and router.
import * as immutable5 from 'immutable';
import * as immutable3 from 'immutable-3';
import * as immutable4 from 'immutable-4';
import React from 'react';
import {
  asyncConnect,
  clearKey,
  defineLoader,
  immutableReducer,
  invalidate,
  resetLoaders,
  selectLoader,
  setToImmutableStateFunc,
  setToMutableStateFunc,
  updateData,
  useLoader,
} from 'redux-ahead';

const LAYOUTS = [immutable3, immutable4, immutable5].flatMap((Immutable, index) =>
  ['root', 'slice'].map((kind) => ({ Immutable, version: 3 + index, kind })),
);

const clicks = (count = 0, { type }) => count + Number(type === 'click');

/** `host` has `storeOf(reducer, state)`, and `serve` and `mount` for one component at `/:id`. */
export function immutableCases(host) {
  describe.each(LAYOUTS)(
    'with an Immutable $version $kind',
    ({ Immutable: { fromJS, Map, Iterable, isImmutable = Iterable.isIterable }, kind }) => {
      const toImmutable = jest.fn((state) => fromJS(state));
      const toMutable = jest.fn((state) => state.toJS());
      beforeEach(() => {
        setToImmutableStateFunc(toImmutable);
        setToMutableStateFunc(toMutable);
      });
      afterEach(() => jest.restoreAllMocks());

      const read = (state, name) => (kind === 'root' ? state?.get(name) : state?.[name]);
      function root(state, action) {
        const slices = {
          reduxAsyncConnect: immutableReducer(read(state, 'reduxAsyncConnect'), action),
          clicks: clicks(read(state, 'clicks'), action),
        };
        return kind === 'root' ? (state ?? Map()).merge(slices) : slices;
      }
      const revive = (json) =>
        kind === 'root' ? fromJS(json) : { ...json, reduxAsyncConnect: fromJS(json.reduxAsyncConnect) };
      const sliceOf = (store) => read(store.getState(), 'reduxAsyncConnect');

      async function start(length = 20) {
        const rows = Array.from({ length }, (_, id) => ({ id, tags: ['a'] }));
        const loadList = jest.fn(async () => ({ rows }));
        const loadItem = jest.fn(async ({ args }) => ({ name: `item ${args}` }));
        const item = defineLoader({ key: 'item', args: ({ params }) => params.id, promise: loadItem });
        const onRender = jest.fn();
        const Name = () => {
          const { data } = useLoader(item);
          onRender({ data });
          return <>{data?.name ?? null}</>;
        };
        const Page = asyncConnect([{ key: 'list', promise: loadList }, item])((props) => {
          onRender(props);
          return (
            <p>
              {props.list?.rows.length} rows, <Name />
            </p>
          );
        });
        const from = await host.serve(Page, '/1', host.storeOf(root));
        const app = await host.mount(Page, '/1', host.storeOf(root, revive(from.state)), from);
        return { app, from, item, loadItem, loadList, onRender };
      }

      test('a page loads on the server, hydrates with no load, and gets plain props', async () => {
        const { app, from, loadItem, loadList, onRender } = await start();
        expect([from.text, app.text()]).toEqual(['20 rows, item 1', '20 rows, item 1']);
        expect([loadItem.mock.calls.length, loadList.mock.calls.length]).toEqual([1, 1]);
        expect(onRender.mock.calls.flatMap(([props]) => Object.values(props)).some(isImmutable)).toBe(false);
      });

      test('the state holds Immutable values and flags, and Back reuses the cache', async () => {
        const { app, loadItem } = await start();
        await app.go('/2');
        const slice = sliceOf(app.store);
        expect([slice.getIn(['item', 'name']), slice.get('loadState').get('item').get('loaded')]).toEqual([
          'item 2',
          true,
        ]);
        expect(isImmutable(slice.get('list').get('rows'))).toBe(true);
        await app.back();
        expect([app.text(), loadItem.mock.calls.length]).toEqual(['20 rows, item 1', 2]);
      });

      test('an unrelated action converts nothing and re-renders nothing of ours', async () => {
        const { app, onRender } = await start(2000);
        const before = sliceOf(app.store);
        const spies = [toImmutable, toMutable, onRender, jest.spyOn(Map.prototype, 'toJS')];
        for (const spy of spies) spy.mockClear();
        await app.dispatch({ type: 'click' });
        expect(read(app.store.getState(), 'clicks')).toBe(1);
        expect(sliceOf(app.store)).toBe(before);
        expect(spies.map(({ mock }) => mock.calls.length)).toEqual([0, 0, 0, 0]);
      });

      test('a reload of one key converts no other value, and its prop keeps its identity', async () => {
        const { app, loadItem, onRender } = await start();
        const lastList = () => onRender.mock.calls.findLast(([props]) => props.list)[0].list;
        const list = lastList();
        for (const spy of [toImmutable, toMutable, onRender]) spy.mockClear();
        await app.dispatch(invalidate('item'));
        expect(loadItem).toHaveBeenCalledTimes(2);
        expect(new Set(toImmutable.mock.calls.flatMap(([state]) => Object.keys(state)))).toEqual(
          new Set(['item', 'loadState']),
        );
        expect(toMutable).not.toHaveBeenCalled();
        expect(lastList()).toBe(list);
      });

      test('selectLoader, updateData, clearKey and resetLoaders work', async () => {
        const { app, item, loadList } = await start();
        const { dispatch, getState } = app.store;
        await host.step(() =>
          updateData(item, '1', (draft) => void (draft.name = 'edited'))(dispatch, getState),
        );
        expect([app.text(), selectLoader(getState(), item).data]).toEqual([
          '20 rows, edited',
          { name: 'edited' },
        ]);
        await app.dispatch(clearKey('list'));
        expect([app.text(), sliceOf(app.store).get('list')]).toEqual([' rows, edited', null]);
        await app.dispatch(resetLoaders());
        expect([app.text(), loadList.mock.calls.length]).toEqual(['20 rows, item 1', 2]);
      });

      test("an app's own edit of the Immutable slice reaches the props", async () => {
        const edit = (state) => {
          const slice = read(state, 'reduxAsyncConnect').setIn(['item', 'name'], 'own');
          return kind === 'root'
            ? state.set('reduxAsyncConnect', slice)
            : { ...state, reduxAsyncConnect: slice };
        };
        const { app } = await start();
        app.store.replaceReducer((state, action) =>
          action.type === 'edit' ? edit(state) : root(state, action),
        );
        await app.dispatch({ type: 'edit' });
        expect(app.text()).toBe('20 rows, own');
      });
    },
  );
}
