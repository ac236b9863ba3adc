// Rows that each own an entry, and a write that edits them all and then fails. It runs in a tab.
import { configureStore } from '@reduxjs/toolkit';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { defineLoader, defineMutation, LoaderProvider, reducer, useLoader, whenIdle } from 'redux-ahead';
import { timeScript } from './timeScript.js';

const row = defineLoader({ key: 'row', promise: async ({ args }) => ({ id: args, mark: 'a' }) });
const Row = ({ id }) => <i>{useLoader(row, id).data?.mark}</i>;

let refuse;
const markAll = defineMutation({
  key: 'markAll',
  promise: () => new Promise((_, reject) => (refuse = reject)),
  optimistic: (_, { updateAll }) => updateAll(row, (draft) => void (draft.mark = 'b')),
});

const store = configureStore({ reducer: { reduxAsyncConnect: reducer } });
const container = document.body.appendChild(document.createElement('div'));
let count;

const isShown = (mark) => container.textContent === mark.repeat(count);

async function time(work, mark) {
  const ms = await timeScript(work);
  if (!isShown(mark)) throw new Error(`Not every row shows "${mark}"`);
  return ms;
}

window.bench = {
  async mount(rows) {
    count = rows;
    createRoot(container).render(
      <Provider store={store}>
        <LoaderProvider>
          {Array.from({ length: rows }, (_, id) => (
            <Row key={id} id={id} />
          ))}
        </LoaderProvider>
      </Provider>,
    );
    while (!isShown('a')) await new Promise(requestAnimationFrame);
    await whenIdle(store);
  },

  /** Gives the mean milliseconds of each half. */
  async write(times) {
    const means = { edit: 0, rollback: 0 };
    for (let turn = 0; turn < times; turn++) {
      means.edit += (await time(() => store.dispatch(markAll()), 'b')) / times;
      means.rollback += (await time(() => refuse(new Error('Refused')), 'a')) / times;
    }
    return means;
  },
};
