import { bookSchema } from './schemas';
import type { Book, Draft, Filter } from './schemas';

/** Loaders and mutations get this as `helpers.api`. The server's is `db`, and the browser's is below. */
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
  // A thrown Response gives the page its status.
  if (!response.ok) throw response;
  return response.json();
}

export const api: Api = {
  async list({ q = '', shelf }, signal) {
    const query = new URLSearchParams(shelf ? { q, shelf } : { q });
    return bookSchema.array().parse(await call(`books?${query}`, { signal }));
  },
  async get(id, signal) {
    return bookSchema.parse(await call(`books/${id}`, { signal }));
  },
  async add(draft) {
    const headers = { 'Content-Type': 'application/json' };
    return bookSchema.parse(await call('books', { method: 'POST', headers, body: JSON.stringify(draft) }));
  },
};
