// The books are in memory until the server stops or this file is edited. Put your database here.
import { invalid } from 'redux-ahead';
import type { Api } from './api';
import type { Book } from './schemas';

const rows: Book[] = [
  { id: 1, title: 'Middlemarch', author: 'George Eliot', shelf: 'Finished', notes: 'Worth every page.' },
  {
    id: 2,
    title: 'Frankenstein',
    author: 'Mary Shelley',
    shelf: 'Finished',
    notes: 'Sadder than the films.',
  },
  { id: 3, title: 'Kokoro', author: 'Natsume Sōseki', shelf: 'To read', notes: 'Ask at the library.' },
  { id: 4, title: 'Dom Casmurro', author: 'Machado de Assis', shelf: 'To read', notes: 'For the train.' },
  {
    id: 5,
    title: 'Persuasion',
    author: 'Jane Austen',
    shelf: 'Reading',
    notes: 'They have just reached Lyme.',
  },
];

/** Each request opens it, so a sign-in can read its cookie from the request and set one in the headers. */
export const openDb = (_request: Request, _responseHeaders: Headers): Api => ({
  async list({ q = '', shelf }) {
    const hasText = (row: Book) =>
      `${row.title} ${row.author}`.toLowerCase().includes(q.trim().toLowerCase());
    return rows.filter((row) => hasText(row) && (!shelf || row.shelf === shelf)).reverse();
  },
  async get(id) {
    const found = rows.find((row) => row.id === id);
    if (!found) throw new Response(null, { status: 404 });
    return found;
  },
  async add(draft) {
    const isKnown = rows.some(({ title, author }) => title === draft.title && author === draft.author);
    if (isKnown) throw invalid({ title: 'You have this book already.' });
    const added = { ...draft, id: rows.length + 1 };
    rows.push(added);
    return added;
  },
});
