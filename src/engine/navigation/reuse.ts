// Which cached values a page may take instead of loading, by how the visitor came to it.
import { isFresh, isLeased, suitsNewPage } from '../cache';
import type { CachedValue, ReuseRule } from '../cache';
import type { Arrival, Visit } from './types';

const BY_ARRIVAL: Record<Arrival, ReuseRule> = {
  enter: suitsNewPage,
  /** A link to the URL shown asks for what is on screen again. */
  repeat: isLeased,
  back: () => true,
  resume: () => true,
};

export function mayReuse(visit: Visit, value: CachedValue): boolean {
  if (isFresh(value)) return true;
  // A guard is asked again on every visit but the one that the server has checked.
  if (value.loader.guard) return visit.arrival === 'resume';
  const isFromOvertakenVisit = value.clockAtArrival > (visit.overlapSince ?? Infinity);
  return isFromOvertakenVisit || BY_ARRIVAL[visit.arrival](value);
}
