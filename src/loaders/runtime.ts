/**
 * Whether one request may wait for a promise that another made. On workerd, which alone has `WebSocketPair`,
 * a promise dies with its request, and nothing tells those who wait for it.
 */
export const canSharePromises = (): boolean => !('WebSocketPair' in globalThis);
