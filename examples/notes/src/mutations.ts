// Each of these runs in the browser once the script is there, and on the server until then.
import { redirect, replace } from 'react-router';
import { defineMutation, invalid, localPath } from 'redux-ahead';
import * as z from 'zod';
import { note, notes, user } from './loaders';
import { credentials, newAccount, newNote, noteId } from './schemas';
import { noteUrl, signInUrl } from './urls';

export const signUp = defineMutation({
  key: 'signUp',
  input: newAccount.extend({ next: z.string() }),
  async promise({ next, ...account }, { helpers }) {
    const answer = await helpers.api.signUp.mutate(account);
    if ('issues' in answer) throw invalid(answer.issues);
    return replace(localPath(next));
  },
  invalidates: user,
});

export const signIn = defineMutation({
  key: 'signIn',
  input: credentials.extend({ next: z.string() }),
  async promise({ next, ...account }, { helpers }) {
    const answer = await helpers.api.signIn.mutate(account);
    if ('issues' in answer) throw invalid(answer.issues);
    return replace(localPath(next));
  },
  invalidates: user,
});

export const signOut = defineMutation({
  key: 'signOut',
  async promise(_: void, { helpers }) {
    await helpers.api.signOut.mutate();
    return redirect(signInUrl.href());
  },
  invalidates: user,
});

export const addNote = defineMutation({
  key: 'addNote',
  input: newNote,
  async promise(fields, { helpers }) {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    const answer = await helpers.api.addNote.mutate(body);
    if ('issues' in answer) throw invalid(answer.issues);
    return replace(noteUrl.href(answer));
  },
  invalidates: [notes],
});

export const removeNote = defineMutation({
  key: 'removeNote',
  input: noteId,
  promise: (input, { helpers }) => helpers.api.removeNote.mutate(input),
  optimistic({ id }, { updateAll }) {
    updateAll(notes, (list) => list.filter((each) => each.id !== id));
  },
  invalidates: ({ id }) => ({ loader: note, args: { id } }),
});
