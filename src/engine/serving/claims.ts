// How an eviction on one server reaches a load that is under way on another. That load leaves a claim where its value
// is to go, which any release takes for a miss. An eviction deletes the claim, and the value is written only if it is
// still there.
import { randomId } from '../../loaders/runtime';
import type { CacheClient } from './sharedCache';

const START = '{"claim":';

/** Milliseconds. A load that outlasts its claim is not cached. */
const CLAIM_TTL = 300_000;

export interface Claim {
  /** Whether nothing has evicted or replaced the entry since the load began. */
  readonly holds: () => Promise<boolean>;
  /** For a load that has nothing to cache. */
  readonly withdraw: () => Promise<void>;
}

/** `found` is what the cache had. Servers that load at the same time share the first one's claim. */
export function claimEntry(client: CacheClient, id: string, found: string | undefined): Claim {
  const isShared = String(found).startsWith(START);
  const text = isShared ? String(found) : `${START}"${randomId()}"}`;
  const isThere = async (): Promise<boolean> => String(await client.read(id)) === text;
  // A cache that does not show a write at once, such as a replica, cannot tell of an eviction either.
  const hasShown = isShared ? Promise.resolve(true) : client.write(id, text, CLAIM_TTL).then(isThere);
  return {
    holds: async () => !(await hasShown) || isThere(),
    async withdraw() {
      if (!isShared && (await hasShown) && (await isThere())) await client.remove(id);
    },
  };
}
