import { allEntries, cacheOf } from '../../state/slice';
import { BY_SERVER } from '../../state/types';
import { stampArrival } from '../cache';
import { countLoads } from '../loads';
import { currentSlice, finishInTick, queueChange } from '../store';
import type { Engine } from '../store';
import { streamOf } from './stream';

/** Takes over state from elsewhere: dates the server's values, and ends flags that no load stands behind. */
export function adoptState(engine: Engine): void {
  const slice = currentSlice(engine);
  const cache = cacheOf(slice);
  const { writer } = cache;
  const hasOrphans = writer && !streamOf(engine) && !countLoads(engine);
  for (const { id, key, loading } of allEntries(cache)) {
    if (writer === BY_SERVER) stampArrival(engine, id, { isFromServer: true });
    if (loading && hasOrphans) queueChange(engine, { op: 'abort', entry: { id, key } });
  }
  // State that an app wrote by hand may have no `loadState`.
  for (const key in slice.loadState) {
    if (slice.loadState[key]?.loading && hasOrphans) queueChange(engine, { op: 'release', key });
  }
  finishInTick(engine);
}
