// Stands in for a database: each visitor has a notebook in this process's memory, behind a delay.
import { setTimeout as pause } from 'node:timers/promises';
import type { Api, Note } from './api';

const DELAY = 150;
const SEARCH_DELAY = 2000;
const KEPT_NOTEBOOKS = 1000;

const SAMPLES: Note[] = [
  {
    id: 'coast-walk',
    title: 'Coast walk',
    body: 'Take the early bus to the lighthouse and walk back with the wind.\n\nThe cove can be crossed at low tide only. Bring a flask.',
    isPinned: true,
  },
  {
    id: 'sourdough',
    title: 'Sourdough',
    body: '500 g flour, 360 g water, 100 g starter, 10 g salt.\n\nFold four times, half an hour apart. Shape, and leave in the fridge overnight.\n\nBake at 240 °C: 20 minutes with the lid, 25 without.',
    isPinned: false,
  },
  {
    id: 'night-sky',
    title: 'Night sky',
    body: 'Bring the red torch and a flask. Eyes need twenty minutes to get used to the dark.',
    isPinned: false,
  },
];

const notebooks = new Map<string, Note[]>();

/** A new visitor gets a cookie. */
function visitorOf(request: Request, responseHeaders: Headers): string {
  const known = /(?:^|; )notebook=([\w-]{36})/.exec(request.headers.get('Cookie') ?? '')?.[1];
  const id = known ?? crypto.randomUUID();
  if (!known) responseHeaders.append('Set-Cookie', `notebook=${id}; Path=/; HttpOnly; SameSite=Lax`);
  return id;
}

const longWordsOf = ({ body }: Note): string[] => body.toLowerCase().match(/\p{L}{5,}/gu) ?? [];

export function openNotebook(request: Request, responseHeaders: Headers): Api {
  const visitor = visitorOf(request, responseHeaders);
  const current = () => notebooks.get(visitor) ?? SAMPLES;
  const read = (delay = DELAY) => pause(delay).then(current);

  async function rewrite(change: (notes: Note[]) => Note[]) {
    await pause(DELAY);
    notebooks.set(visitor, change(current()));
    const [oldest] = notebooks.keys();
    if (oldest && notebooks.size > KEPT_NOTEBOOKS) notebooks.delete(oldest);
    return null;
  }

  return {
    list: async () => (await read()).toSorted((a, b) => Number(b.isPinned) - Number(a.isPinned)),
    find: async (id) => (await read()).find((note) => note.id === id) ?? null,
    async similar(id) {
      const notes = await read(SEARCH_DELAY);
      const words = notes.filter((note) => note.id === id).flatMap(longWordsOf);
      return notes.filter((note) => note.id !== id && longWordsOf(note).some((word) => words.includes(word)));
    },
    async add() {
      const id = crypto.randomUUID().slice(0, 8);
      await rewrite((notes) => [...notes, { id, title: 'Untitled', body: '', isPinned: false }]);
      return id;
    },
    update: (id, fields) =>
      rewrite((notes) => notes.map((note) => (note.id === id ? { ...note, ...fields, id } : note))),
    remove: (id) => rewrite((notes) => notes.filter((note) => note.id !== id)),
  };
}
