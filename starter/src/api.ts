import { invalid } from 'redux-ahead';
import { bookSchema } from './schemas';
import type { Book, Draft, Filter } from './schemas';

/** Loaders and mutations get this as `helpers.api`. The server's is in db.server.ts, and the browser's is below. */
export interface Api {
  list(filter: Filter, signal?: AbortSignal): Promise<Book[]>;
  get(id: number, signal?: AbortSignal): Promise<Book>;
  add(draft: Draft): Promise<Book>;
}

declare module 'redux-ahead' {
  interface Register {
    helpers: { api: Api };
  }
}

async function call(path: string, init: RequestInit): Promise<unknown> {
  const response = await fetch(`/api/${path}`, init);
  // The server has thrown invalid(), and the form shows its messages.
  if (response.status === 422) throw invalid(await response.json());
  // A thrown Response gives the page its status.
  if (!response.ok) throw response;
  return response.json();
}

const send = (method: string, path: string, body?: unknown) =>
  call(path, { method, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });

export const api: Api = {
  async list({ q = '', shelf }, signal) {
    const query = new URLSearchParams(shelf ? { q, shelf } : { q });
    return bookSchema.array().parse(await call(`books?${query}`, { signal }));
  },
  async get(id, signal) {
    return bookSchema.parse(await call(`books/${id}`, { signal }));
  },
  async add(draft) {
    return bookSchema.parse(await send('POST', 'books', draft));
  },
};
