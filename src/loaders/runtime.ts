/**
 * Whether one request may wait for a promise that another made. On workerd, which alone has `WebSocketPair`,
 * a promise dies with its request, and nothing tells those who wait for it.
 */
export const canSharePromises = (): boolean => !('WebSocketPair' in globalThis);

const randomDigits = (): string => Math.random().toString(36).slice(2);

/** Letters, digits and hyphens. Node 18 has no global `crypto`. */
export function randomId(): string {
  const source: Partial<Crypto> | undefined = globalThis.crypto;
  return source?.randomUUID?.() ?? randomDigits() + randomDigits() + randomDigits();
}
