/** @jest-environment node */
import { configureStore, createAsyncThunk, createListenerMiddleware } from '@reduxjs/toolkit';
import { createEpicMiddleware, ofType } from 'redux-observable';
import createSagaMiddleware from 'redux-saga';
import { call, put, takeEvery, takeLatest } from 'redux-saga/effects';
import { from, mergeMap } from 'rxjs';
import {
  awaitFlow,
  createFetchFlowMiddleware,
  fetchFlowMiddleware,
  loadingReducer,
  loadOnServer,
  reducer,
  selectFlow,
} from 'redux-ahead';
import { flushPromises, source } from '../support/basics';

const IDLE = { loading: false, loaded: false, error: null };
const LOADING = { ...IDLE, loading: true };
const LOADED = { ...IDLE, loaded: true };
const request = { type: 'TODO_REQUESTED' };

const todo = (state = null, { type, payload = null }) => (type === 'TODO_SUCCESS' ? payload : state);
function storeWith(order, others = [], ours = fetchFlowMiddleware) {
  const store = configureStore({
    reducer: { reduxAsyncConnect: reducer, loading: loadingReducer, todo },
    middleware: (defaults) =>
      order === 'first' ? defaults().prepend(ours).concat(others) : defaults().concat(others, ours),
  });
  return Object.assign(store, { flow: (name = 'TODO') => selectFlow(store.getState(), name) });
}

const replyTo = (api, action) =>
  api(action).then(
    (payload) => ({ type: 'TODO_SUCCESS', payload }),
    (payload) => ({ type: 'TODO_FAILED', payload }),
  );

const withSaga = (take) => (order, api) => {
  const sagas = createSagaMiddleware();
  const store = storeWith(order, [sagas]);
  sagas.run(function* () {
    yield take(request.type, function* (action) {
      yield put(yield call(replyTo, api, action));
    });
  });
  return store;
};

const WORKERS = {
  takeLatest: withSaga(takeLatest),
  takeEvery: withSaga(takeEvery),
  'redux-observable'(order, api) {
    const epics = createEpicMiddleware();
    const store = storeWith(order, [epics]);
    epics.run((actions) =>
      actions.pipe(
        ofType(request.type),
        mergeMap((action) => from(replyTo(api, action))),
      ),
    );
    return store;
  },
  'the listener middleware'(order, api) {
    const listeners = createListenerMiddleware();
    listeners.startListening({
      type: request.type,
      effect: async (action, { dispatch }) => void dispatch(await replyTo(api, action)),
    });
    return storeWith(order, [listeners.middleware]);
  },
};

// Some tests leave a request unanswered, and its timeout must not outlive them.
beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe.each(['first', 'last'])('with our middleware %s', (order) => {
  describe.each(Object.entries(WORKERS))('and %s', (_, create) => {
    test("flags follow a request, and turn loaded only after the app's reducers have the reply", async () => {
      const api = source();
      const store = create(order, api);
      const whenLoaded = [];
      store.subscribe(() => store.flow().loaded && whenLoaded.push(store.getState().todo));
      expect([store.flow(), store.dispatch(request), store.flow()]).toEqual([IDLE, request, LOADING]);
      api.last.resolve('milk');
      await flushPromises();
      expect([store.flow(), whenLoaded]).toEqual([LOADED, ['milk']]);
      store.dispatch(request);
      api.last.reject('no');
      await flushPromises();
      expect(store.flow()).toEqual({ ...IDLE, error: 'no' });
    });

    test('a reply with no id answers every open request', async () => {
      const api = source();
      const store = create(order, api);
      const both = Promise.all([awaitFlow(store, request), awaitFlow(store, request)]);
      api.last.resolve('second');
      expect([await both, store.flow()]).toEqual([['second', 'second'], LOADED]);
    });

    test.each([
      ['success', (api) => api.last.resolve('milk'), 200, LOADED],
      ['failure', (api) => api.last.reject({ status: 404 }), 404, { ...IDLE, error: { status: 404 } }],
      [
        'silence',
        () => jest.advanceTimersByTime(30_000),
        504,
        { ...IDLE, error: expect.objectContaining({ status: 504 }) },
      ],
    ])('loadOnServer waits for its %s, with no END', async (_, finish, status, flags) => {
      const api = source();
      const store = create(order, api);
      const loading = loadOnServer({
        store,
        location: '/',
        routes: [{ path: '/', promises: [{ promise: (context) => awaitFlow(context, request) }] }],
      });
      finish(api);
      expect([(await loading).status, store.flow(), jest.getTimerCount()]).toEqual([status, flags, 0]);
    });
  });

  test('createAsyncThunk: flags follow the newest request, and an abort is no failure', async () => {
    const api = source();
    const fetchTodo = createAsyncThunk('todo', () => api());
    const store = storeWith(
      order,
      [],
      createFetchFlowMiddleware({ requested: '/pending', success: '/fulfilled', failure: '/rejected' }),
    );
    const [older, newer] = [store.dispatch(fetchTodo()), store.dispatch(fetchTodo())];
    api.calls[0].resolve(1);
    await older;
    expect(store.flow('todo')).toEqual(LOADING);
    api.calls[1].reject(new Error('no'));
    await newer;
    expect(store.flow('todo').error).toEqual({ name: 'Error', message: 'no' });
    const aborted = store.dispatch(fetchTodo());
    aborted.abort();
    await aborted;
    expect(store.flow('todo')).toEqual(IDLE);
  });

  test("a reply from inside the request's own dispatch counts", async () => {
    const atOnce =
      ({ dispatch }) =>
      (next) =>
      (action) => {
        next(action);
        if (action.type === request.type) dispatch({ type: 'TODO_SUCCESS', payload: 'now' });
      };
    const store = storeWith(order, [atOnce]);
    store.dispatch(request);
    expect([store.flow(), await awaitFlow(store, request), store.flow()]).toEqual([LOADED, 'now', LOADED]);
  });
});

describe('the flow middleware', () => {
  test('a reply that echoes meta.requestId answers that request alone', async () => {
    const requests = [];
    const store = storeWith('first', [
      () => (next) => (action) => (action.type === request.type && requests.push(action), next(action)),
    ]);
    const [first, second] = [awaitFlow(store, { ...request, meta: { own: 1 } }), awaitFlow(store, request)];
    store.dispatch({ type: 'TODO_SUCCESS', payload: 2, meta: requests[1].meta });
    store.dispatch({ type: 'TODO_ERROR', error: 'late', meta: requests[0].meta });
    await expect(first).rejects.toBe('late');
    expect([await second, store.flow(), requests[0].meta.own]).toEqual([2, LOADED, 1]);
  });

  test.each(['_FAILED', '_FAILURE', '_ERROR'])('%s fails a flow', (suffix) => {
    const store = storeWith('first');
    store.dispatch(request);
    store.dispatch({ type: `TODO${suffix}`, payload: 'cause', error: true });
    expect(store.flow()).toEqual({ ...IDLE, error: 'cause' });
  });

  test('an unasked reply, a second reply, a thunk, a non-object and an opt-out pass through unharmed', () => {
    const [dispatch, next] = [jest.fn(), jest.fn(() => 'from next')];
    const handle = fetchFlowMiddleware({ dispatch })(next);
    handle(request);
    handle({ type: 'TODO_SUCCESS' });
    dispatch.mockClear();
    for (const action of [
      { type: 'TODO_SUCCESS' },
      { type: 'OTHER_FAILED' },
      () => {},
      null,
      undefined,
      'text',
      { type: Symbol() },
      { ...request, loadingStateDisabled: true },
    ]) {
      expect([handle(Object.freeze(action)), next.mock.lastCall[0] === action]).toEqual(['from next', true]);
    }
    expect(dispatch).not.toHaveBeenCalled();
  });

  test('stores share nothing', () => {
    const [one, other] = [storeWith('first'), storeWith('first')];
    one.dispatch(request);
    other.dispatch({ type: 'TODO_SUCCESS' });
    expect([one.flow(), other.flow()]).toEqual([LOADING, IDLE]);
  });

  test('a request that is never answered ends by abort or timeout', async () => {
    const store = storeWith('first');
    const controller = new AbortController();
    const waiting = awaitFlow({ dispatch: store.dispatch, signal: controller.signal }, request);
    controller.abort('left');
    await expect(waiting).rejects.toBe('left');
    expect([store.flow(), jest.getTimerCount()]).toEqual([IDLE, 0]);
    store.dispatch(request);
    jest.advanceTimersByTime(60_000);
    expect(store.flow()).toEqual({ ...IDLE, error: expect.objectContaining({ status: 504 }) });
  });

  test('wrong wiring names its cure', async () => {
    const bare = configureStore({ reducer: { todo } });
    await expect(awaitFlow(bare, request)).rejects.toThrow("Add it to the store's middleware");
    await expect(awaitFlow(storeWith('last'), { type: 'TODO' })).rejects.toThrow(
      'End its type in _REQUESTED',
    );
    await expect(awaitFlow(storeWith('last'), () => {})).rejects.toThrow('Pass an object');
    expect(() => selectFlow(bare.getState(), 'TODO')).toThrow('Add { loading: loadingReducer }');
  });
});
