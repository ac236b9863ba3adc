import { redirect } from 'react-router';
import { defineLoader } from 'redux-ahead';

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
  promise: ({ needs, args }) => needs.user ?? redirect(`/sign-in?next=${encodeURIComponent(args)}`),
});

export const notes = defineLoader({
  key: 'notes',
  promise: ({ helpers, signal }) => helpers.api.notes.query(undefined, { signal }),
});

export const note = defineLoader({
  key: 'note',
  args: ({ params }) => params.id ?? '',
  promise: ({ args, helpers, signal }) => helpers.api.note.query({ id: args }, { signal }),
});
