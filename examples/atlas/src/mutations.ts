import { defineMutation, setData } from 'redux-ahead';
import * as z from 'zod/mini';
import { favourite, favourites, session } from './loaders';
import type { CountrySummary, Favourite } from './types';

/** Each write replaces the session cookie, so two at once would lose one. */
const queue = 'session';

export const signIn = defineMutation({
  key: 'signIn',
  input: z.object({ name: z.string().check(z.trim(), z.minLength(1, 'Give a name.')) }),
  async promise({ name }, { helpers, dispatch }) {
    dispatch(setData(session, undefined, await helpers.api.signIn(name)));
  },
  queue,
});

export const signOut = defineMutation({
  key: 'signOut',
  async promise(_: void, { helpers, dispatch }) {
    dispatch(setData(session, undefined, await helpers.api.signOut()));
  },
  queue,
});

export interface Choice {
  country: CountrySummary;
  isFavourite: boolean;
}

function add(list: Favourite[], { code, name, capital }: CountrySummary): void {
  if (list.some((other) => other.code === code)) return;
  list.push({ code, name, capital, kind: 'favourite' });
  list.sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

export const setFavourite = defineMutation({
  key: 'setFavourite',
  promise: ({ country, isFavourite }: Choice, { helpers }) =>
    helpers.api.setFavourite(country.code, isFavourite),
  optimistic({ country, isFavourite }, { update, removeEntity }) {
    if (!isFavourite) return removeEntity(favourite, country.code);
    update(session, undefined, (visitor) => void (visitor && add(visitor.favourites, country)));
    update(favourites, undefined, (list) => add(list, country));
  },
  invalidates: { tags: ['visitor'] },
  queue,
});
