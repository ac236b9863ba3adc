// Fifty cached values of 200 records each, and two ways to change one record in all of them. It runs in a tab.
import { configureStore } from '@reduxjs/toolkit';
import {
  defineEntity,
  defineLoader,
  reducer,
  selectLoader,
  setData,
  updateAll,
  updateEntity,
} from 'redux-ahead';

const [VALUES, RECORDS] = [50, 200];
/** In the middle, so that a search by hand passes half the rows. */
const SLUG = `article-${RECORDS / 2}`;

const feed = defineLoader({ key: 'feed', promise: () => undefined });
const article = defineEntity({
  key: 'article',
  is: (value) => 'slug' in value && 'likes' in value,
  id: ({ slug }) => slug,
});

const recordOf = (_, index) => ({
  slug: `article-${index}`,
  likes: 0,
  tags: ['a', 'b'],
  author: { name: 'Ann' },
});

const WAYS = {
  entity: (likes) => updateEntity(article, SLUG, (draft) => void (draft.likes = likes)),
  byHand: (likes) =>
    updateAll(feed, ({ rows }) => {
      const row = rows.find(({ slug }) => slug === SLUG);
      if (row) row.likes = likes;
    }),
};

function timeOf(store, way, likes) {
  const start = performance.now();
  store.dispatch(WAYS[way](likes));
  const ms = performance.now() - start;
  for (let args = 0; args < VALUES; args++) {
    const { rows } = selectLoader(store.getState(), feed, args).data;
    if (rows[RECORDS / 2].likes !== likes) throw new Error(`Value ${args} lacks the edit`);
  }
  return ms;
}

/** Gives the milliseconds of the first edit and of the second, in a fresh store. */
window.editTwice = (way) => {
  const store = configureStore({ reducer: { reduxAsyncConnect: reducer } });
  for (let args = 0; args < VALUES; args++) {
    store.dispatch(setData(feed, args, { rows: Array.from({ length: RECORDS }, recordOf) }));
  }
  return { first: timeOf(store, way, 1), second: timeOf(store, way, 2) };
};
