import { data } from 'react-router';
import { defineLoader } from 'redux-ahead';
import { noteUrl } from './urls';

export const notes = defineLoader({ key: 'notes', promise: ({ helpers }) => helpers.api.list() });

export const note = defineLoader({
  key: 'note',
  args: noteUrl.read,
  // A finished action invalidates it, however fresh it is.
  staleTime: 60_000,
  async promise({ args, helpers }) {
    const found = await helpers.api.find(args.id);
    if (!found) throw data(null, { status: 404 });
    return found;
  },
});

export const similarNotes = defineLoader({
  key: 'similarNotes',
  args: noteUrl.read,
  // The page is sent without it, and it follows in the same response.
  wait: 'never',
  promise: ({ args, helpers }) => helpers.api.similar(args.id),
});
