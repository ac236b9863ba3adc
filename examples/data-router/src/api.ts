// Stands in for a backend: localStorage behind a delay.
export interface Note {
  id: string;
  title: string;
  body: string;
  isPinned: boolean;
}

const STORAGE_KEY = 'notebook';
const DELAY = 250;

const SAMPLES: Note[] = [
  {
    id: 'coast-walk',
    title: 'Coast walk',
    body: 'Take the early bus to the lighthouse and walk back with the wind.\n\nThe cove can be crossed at low tide only.',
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

export async function listNotes(): Promise<Note[]> {
  await new Promise((resolve) => setTimeout(resolve, DELAY));
  const stored = localStorage.getItem(STORAGE_KEY);
  return stored ? JSON.parse(stored) : SAMPLES;
}

async function rewrite(change: (notes: Note[]) => Note[]) {
  localStorage.setItem(STORAGE_KEY, JSON.stringify(change(await listNotes())));
}

export const findNote = async (id: string) => (await listNotes()).find((note) => note.id === id);

export async function addNote() {
  const id = Date.now().toString(36);
  await rewrite((notes) => [...notes, { id, title: 'Untitled', body: '', isPinned: false }]);
  return id;
}

export const updateNote = (id: string, fields: Partial<Note>) =>
  rewrite((notes) => notes.map((note) => (note.id === id ? { ...note, ...fields } : note)));

export const removeNote = (id: string) => rewrite((notes) => notes.filter((note) => note.id !== id));
