// Ordinary React Router actions. None touches the store: when one finishes, what is on screen reloads.
import { redirect, replace } from 'react-router';
import type { ActionFunctionArgs } from 'react-router';
import { addNote, removeNote, updateNote } from './api';
import { pathTo } from './routes';

export interface Refusal {
  message: string;
}

export async function createNote(): Promise<Response> {
  return redirect(pathTo('note', { id: await addNote() }));
}

export async function changeNote({
  params,
  request,
}: ActionFunctionArgs): Promise<Response | Refusal | null> {
  const { id = '' } = params;
  const form = await request.formData();
  if (form.has('delete')) {
    await removeNote(id);
    return replace(pathTo('home'));
  }
  if (form.has('pin')) {
    await updateNote(id, { isPinned: form.get('pin') === 'true' });
    return null;
  }
  const title = String(form.get('title'));
  if (!title.trim()) return { message: 'A note needs a title.' };
  // A form sends line breaks as CRLF, and a textarea holds them as LF.
  await updateNote(id, { title, body: String(form.get('body')).replaceAll('\r\n', '\n') });
  return null;
}
