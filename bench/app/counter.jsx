// A mounted counter, and many writes that each add one to it before any is answered. It runs in a tab.
import { configureStore } from '@reduxjs/toolkit';
import { Provider } from 'react-redux';
import { defineLoader, defineMutation, LoaderProvider, reducer, useLoader, whenIdle } from 'redux-ahead';
import { mountElement } from './mount.js';
import { timeScript } from './timeScript.js';

const counter = defineLoader({ key: 'counter', promise: async () => ({ count: 0 }) });
const Counter = () => <i>{useLoader(counter, 0).data?.count}</i>;

const unanswered = [];
const add = defineMutation({
  key: 'add',
  promise: () => new Promise((accept, fail) => unanswered.push({ accept, fail })),
  optimistic: (_, { update }) => update(counter, 0, (draft) => void draft.count++),
});

const ANSWERS = { accept: ({ accept }) => accept(), fail: ({ fail }) => fail(new Error('Refused')) };

const container = document.body.appendChild(document.createElement('div'));

function expect(what, found, wanted) {
  if (found !== wanted) throw new Error(`${what} is ${found}, not ${wanted}`);
}

/** Gives the milliseconds to dispatch `count` writes in a fresh store, and to give them all `answer`, oldest first. */
async function writeAll(count, answer) {
  const store = configureStore({ reducer: { reduxAsyncConnect: reducer } });
  const unmount = mountElement(
    <Provider store={store}>
      <LoaderProvider>
        <Counter />
      </LoaderProvider>
    </Provider>,
    container,
  );
  while (container.textContent !== '0') await new Promise((resolve) => setTimeout(resolve));
  await whenIdle(store);

  const ended = [];
  const dispatch = await timeScript(() => {
    for (let at = 0; at < count; at++)
      store.dispatch(add(at)).then(({ meta }) => ended.push(meta.requestStatus));
  });
  expect('The number of unanswered writes', unanswered.length, count);
  expect('The counter', container.textContent, String(count));

  const settle = await timeScript(() => unanswered.splice(0).forEach(ANSWERS[answer]));
  const [status, left] = answer === 'accept' ? ['fulfilled', count] : ['rejected', 0];
  expect(`The number of ${status} writes`, ended.filter((each) => each === status).length, count);
  expect('The counter', container.textContent, String(left));
  unmount();
  return { dispatch, settle };
}

window.bench = {
  /** Gives the mean milliseconds of each step. */
  async write({ count, times }) {
    const means = { dispatch: 0, accept: 0, fail: 0 };
    for (let turn = 0; turn < times; turn++) {
      for (const answer of Object.keys(ANSWERS)) {
        const { dispatch, settle } = await writeAll(count, answer);
        means.dispatch += dispatch / (2 * times);
        means[answer] += settle / times;
      }
    }
    return means;
  },
};
