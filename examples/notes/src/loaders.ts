import { redirect } from 'react-router';
import { defineLoader } from 'redux-ahead';
import { noteUrl, signInUrl } from './urls';

export const user = defineLoader({
  key: 'user',
  promise: ({ helpers, signal }) => helpers.api.user.query(undefined, { signal }),
  identity: (name) => name,
});

export const signedIn = defineLoader({
  key: 'signedIn',
  guard: true,
  needs: { user },
  args: ({ location }) => location.pathname + location.search,
  promise: ({ needs, args }) => needs.user ?? redirect(signInUrl.href({}, { next: args })),
});

export const notes = defineLoader({
  key: 'notes',
  promise: ({ helpers, signal }) => helpers.api.notes.query(undefined, { signal }),
});

export const note = defineLoader({
  key: 'note',
  args: noteUrl.read,
  promise: ({ args, helpers, signal }) => helpers.api.note.query(args, { signal }),
});
