// What the API serves. `year` is in Earth days.
const PLANETS = [
  { id: 'mercury', name: 'Mercury', year: 88, moons: [] },
  { id: 'venus', name: 'Venus', year: 225, moons: [] },
  { id: 'earth', name: 'Earth', year: 365, moons: ['The Moon'] },
  { id: 'mars', name: 'Mars', year: 687, moons: ['Phobos', 'Deimos'] },
  { id: 'jupiter', name: 'Jupiter', year: 4333, moons: ['Io', 'Europa', 'Ganymede', 'Callisto'] },
];

/** The body for a path under /api, or nothing if there is none. */
export function answer(path) {
  const [, collection, id] = path.split('/');
  if (!id) return collection === 'planets' ? PLANETS.map(({ id, name }) => ({ id, name })) : undefined;
  const planet = PLANETS.find((each) => each.id === id);
  if (!planet) return undefined;
  const { moons, ...facts } = planet;
  if (collection === 'moons') return { planet: planet.name, names: moons };
  return collection === 'planets' ? facts : undefined;
}
