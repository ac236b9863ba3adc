import KeyvRedis from '@keyv/redis';
import Keyv from 'keyv';
import type { SharedCache } from 'redux-ahead/server';

/** Where `shared` loaders are kept. With no URL, the handler uses this process's memory. */
export function openCache(url: string | undefined): SharedCache | undefined {
  if (!url) return undefined;
  // While Redis is away, commands fail at once instead of piling up, and the loaders call the API.
  const redis = new KeyvRedis({ url, disableOfflineQueue: true });
  redis.client.on('ready', () => console.log('Redis is connected'));
  const cache = new Keyv({ store: redis, namespace: 'atlas', useKeyPrefix: false });
  cache.on('error', (error) => console.error(`Redis: ${String(error)}`));
  redis.getClient().catch(() => {});
  return cache;
}
