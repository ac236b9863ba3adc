// The scroll positions of history entries, kept for the life of the tab. Each surface has a key of its own.
import type { PageLocation } from '../../url/location';
import type { Position } from './surface';

export const STORAGE_KEY = 'redux-ahead:scroll';
const KEPT_POSITIONS = 100;

type Positions = Record<string, Position>;

/** What the storage has refused. It lasts until the next full page load. */
const unstored = /* @__PURE__ */ new Map<string, Positions>();

// Every page that the browser loaded itself has the key "default", so the URL is part of the name.
const nameOf = (location: PageLocation): string =>
  `${String(location.key)} ${location.pathname}${location.search}${location.hash}`;

function readPositions(key: string): Positions {
  try {
    return unstored.get(key) ?? (Object(JSON.parse(sessionStorage.getItem(key) ?? '{}')) as Positions);
  } catch {
    return {};
  }
}

export function savePosition(key: string, location: PageLocation, position: Position): void {
  const name = nameOf(location);
  const others = Object.entries(readPositions(key)).filter(([other]) => other !== name);
  const next: Positions = { ...Object.fromEntries(others.slice(-KEPT_POSITIONS)), [name]: position };
  try {
    sessionStorage.setItem(key, JSON.stringify(next));
    unstored.delete(key);
  } catch {
    unstored.set(key, next);
  }
}

/** An app's own `history.replaceState` may have changed the query of an entry since its position was saved. */
export function positionOf(key: string, location: PageLocation): Position | undefined {
  const positions = readPositions(key);
  const isOfEntry = ([name]: [string, Position]): boolean =>
    location.key !== 'default' && name.startsWith(`${String(location.key)} `);
  return positions[nameOf(location)] ?? Object.entries(positions).find(isOfEntry)?.[1];
}

/** How this document was loaded, as far as the browser tells. */
export function navigationTiming(): Partial<PerformanceNavigationTiming> | undefined {
  const timeline: Partial<Performance> = performance;
  return timeline.getEntriesByType?.('navigation')[0];
}
