/** @jest-environment node */
import {
  beginGlobalLoad,
  clearKey,
  endGlobalLoad,
  load,
  loadFail,
  loadSuccess,
  reducer,
  selectLoader,
} from 'redux-ahead';

const after = (...actions) => actions.reduce(reducer, undefined);

test.each([
  [beginGlobalLoad, [], '@redux-conn/BEGIN_GLOBAL_LOAD', undefined, { loaded: false }],
  [endGlobalLoad, [], '@redux-conn/END_GLOBAL_LOAD', undefined, { loaded: true }],
  [
    load,
    ['a'],
    '@redux-conn/LOAD',
    { key: 'a' },
    { a: 'old', loadState: { a: { loading: true, loaded: false } } },
  ],
  [
    loadSuccess,
    ['a', 1],
    '@redux-conn/LOAD_SUCCESS',
    { key: 'a', data: 1 },
    { a: 1, loadState: { a: { loading: false, loaded: true, error: null } } },
  ],
  [
    loadFail,
    ['a', 'no'],
    '@redux-conn/LOAD_FAIL',
    { key: 'a', error: 'no' },
    { a: 'old', loadState: { a: { loading: false, loaded: false, error: 'no' } } },
  ],
  [
    clearKey,
    ['a'],
    '@redux-conn/CLEAR',
    'a',
    { a: null, loadState: { a: { loading: false, loaded: false, error: null } } },
  ],
])('%s keeps the type, payload and state of redux-connect', (create, args, type, payload, changes) => {
  const before = after(loadSuccess('a', 'old'));
  expect([create(...args), String(create)]).toEqual([{ type, payload }, type]);
  expect(reducer(Object.freeze(before), create(...args))).toEqual({ ...before, ...changes });
});

test('an unrelated action returns the same state, even state that redux-connect wrote', () => {
  for (const state of [after(load('a')), { loaded: true, loadState: {} }])
    expect(reducer(state, { type: 'other' })).toBe(state);
});

test('a key is never looked up on the prototype', () => {
  expect(selectLoader({ reduxAsyncConnect: after(load('a')) }, 'constructor')).toEqual({
    data: undefined,
    loading: false,
    loaded: false,
    error: null,
  });
  expect(
    selectLoader({ reduxAsyncConnect: after(load('toString'), loadSuccess('toString', 1)) }, 'toString').data,
  ).toBe(1);
});
