// How an eviction on one server reaches a load that is under way on another. That load leaves a claim where its value
// is to go, which any release takes for a miss. An eviction deletes the claim, and the value is written only if it is
// still there.
import { randomId } from '../../loaders/runtime';
import type { CacheClient } from './sharedCache';

const START = '{"claim":';

/** Milliseconds. A load that outlasts its claim is not cached. */
const CLAIM_TTL = 300_000;
/** Milliseconds for which a value waits for a claim that has yet to be written. */
const WRITE_LIMIT = 100;

export interface Claim {
  /** Whether nothing has evicted or replaced the entry since the load began. */
  readonly holds: () => Promise<boolean>;
  /** For a load that has nothing to cache. */
  readonly withdraw: () => Promise<void>;
}

const isClaim = (text: string | undefined): boolean => !!text?.startsWith(START);

function withinLimit(work: Promise<string | undefined>): Promise<string | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, WRITE_LIMIT, undefined);
    void work.then(resolve).finally(() => clearTimeout(timer));
  });
}

/** `found` is what the cache had. Servers that load at the same time share whichever claim stands. */
export function claimEntry(client: CacheClient, id: string, found: string | undefined): Claim {
  const own = `${START}"${randomId()}"}`;
  const read = (): Promise<string | undefined> => client.read(id);
  const standing = isClaim(found) ? Promise.resolve(found) : client.write(id, own, CLAIM_TTL).then(read);
  return {
    async holds() {
      const text = await withinLimit(standing);
      if (isClaim(text)) return (await read()) === text;
      // A cache that does not show a write at once, such as a replica, cannot tell of an eviction either.
      return !text || text === found;
    },
    async withdraw() {
      if ((await standing) === own && (await read()) === own) await client.remove(id);
    },
  };
}
