export interface Note {
  id: string;
  title: string;
  body: string;
  isPinned: boolean;
}

/** What loaders and actions get as `helpers.api`. The server has the notebook itself, and the browser calls it. */
export interface Api {
  list(): Promise<Note[]>;
  find(id: string): Promise<Note | null>;
  /** Slow on purpose, so that there is something to stream. */
  similar(id: string): Promise<Note[]>;
  add(): Promise<string>;
  update(id: string, fields: Partial<Omit<Note, 'id'>>): Promise<null>;
  remove(id: string): Promise<null>;
}

declare module 'redux-ahead' {
  interface Register {
    helpers: { api: Api };
  }
}

async function call(name: keyof Api, ...args: unknown[]) {
  const headers = { 'Content-Type': 'application/json' };
  const response = await fetch(`/api/${name}`, { method: 'POST', headers, body: JSON.stringify(args) });
  if (!response.ok) throw response;
  return response.json();
}

export const remoteApi: Api = {
  list: () => call('list'),
  find: (id) => call('find', id),
  similar: (id) => call('similar', id),
  add: () => call('add'),
  update: (id, fields) => call('update', id, fields),
  remove: (id) => call('remove', id),
};
