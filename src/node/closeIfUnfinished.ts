import type { IncomingMessage, ServerResponse } from 'node:http';

/** Milliseconds in which a sender that has not finished can read the answer. Closing at once could lose that. */
const LINGER = 1000;

/**
 * Closes the connection if the answer is sent before the request's body has ended. Node would read the rest for as
 * long as it comes, or leave a browser stuck in its upload.
 */
export function closeIfUnfinished(incoming: IncomingMessage, outgoing: ServerResponse): void {
  if (incoming.method === 'GET' || incoming.httpVersionMajor !== 1) return;
  outgoing.once('finish', () => {
    if (incoming.complete) return;
    const { socket } = incoming.pause();
    socket.end();
    setTimeout(() => socket.destroy(), LINGER).unref();
  });
}
