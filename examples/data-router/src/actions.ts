// Ordinary React Router actions, which run in the browser, or on the server for a form with no script. None touches
// the store: when one finishes, what is on screen reloads.
import { data, redirect, replace } from 'react-router';
import type { RouteArgs } from 'redux-ahead';
import { homeUrl, noteUrl } from './urls';

/** It has the draft, so that a page with no script keeps it. */
export interface Refusal {
  message: string;
  title: string;
  body: string;
}

export async function createNote({ helpers }: RouteArgs) {
  return redirect(noteUrl.href({ id: await helpers.api.add() }));
}

export async function changeNote(args: RouteArgs) {
  const { api } = args.helpers;
  const { id } = noteUrl.read(args);
  const form = await args.request.formData();
  if (form.has('delete')) {
    await api.remove(id);
    return replace(homeUrl.href());
  }
  if (form.has('pin')) {
    await api.update(id, { isPinned: form.get('pin') === 'true' });
    return null;
  }
  const title = String(form.get('title'));
  // A form sends line breaks as CRLF, and a textarea holds them as LF.
  const body = String(form.get('body')).replaceAll('\r\n', '\n');
  if (!title.trim()) return data<Refusal>({ message: 'A note needs a title.', title, body }, 422);
  await api.update(id, { title, body });
  return null;
}
