import { data } from 'react-router';
import { defineLoader } from 'redux-ahead';
import { findNote, listNotes } from './api';

export const notes = defineLoader({
  key: 'notes',
  promise: async () => (await listNotes()).toSorted((a, b) => Number(b.isPinned) - Number(a.isPinned)),
});

export const note = defineLoader({
  key: 'note',
  args: ({ params }) => params.id ?? '',
  // A finished action invalidates it, however fresh it is.
  staleTime: 60_000,
  async promise({ args }) {
    const found = await findNote(args);
    if (!found) throw data(null, { status: 404 });
    return found;
  },
});
