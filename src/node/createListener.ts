import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequestListener } from '@remix-run/node-fetch-server';
import type { ClientAddress, RequestListenerOptions } from '@remix-run/node-fetch-server';
import { closeIfUnfinished } from './closeIfUnfinished';
import { rebuildBody } from './parsedBody';

type Handler = (request: Request, client: ClientAddress) => Response | Promise<Response>;

/** What Express adds. */
type Incoming = IncomingMessage & { body?: unknown };

/** A body that fails when it is read, so that a request whose body nobody needs is still answered. */
function lostBody(): ReadableStream {
  const pull = (): never => {
    const error = new Error(
      'redux-ahead: a middleware has read the body of this request, and left none that can be passed on. Mount that middleware on its own paths alone.',
    );
    console.error(error);
    throw error;
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

function withParsedBody(
  { url, headers: given, signal }: Request,
  { method, body: parsed }: Incoming,
): Request {
  const headers = new Headers(given);
  // These describe the bytes that were sent.
  for (const name of ['Content-Length', 'Content-Encoding', 'Transfer-Encoding']) headers.delete(name);
  const body = rebuildBody(parsed, headers.get('Content-Type') ?? '') ?? lostBody();
  return new Request(url, { method, headers, signal, body, duplex: 'half' } as RequestInit);
}

/**
 * Turns a handler into a listener for Node's `createServer`, or a middleware for Express. It also works behind a body
 * parser, such as `express.urlencoded()`. The options are those of `@remix-run/node-fetch-server`.
 *
 * @example
 * app.use(express.static('dist/client'), createListener(handler));
 */
export function createListener(
  handler: Handler,
  options?: RequestListenerOptions,
): (request: IncomingMessage, response: ServerResponse) => void {
  if (typeof handler !== 'function') {
    throw new TypeError(
      "redux-ahead: createListener takes a handler. Pass the default export of your server file: import handler from './dist/server/server.js'.",
    );
  }
  const listener = createRequestListener(handler, options);
  return (incoming, outgoing) => {
    const hasBeenRead = incoming.readableEnded && incoming.method !== 'GET' && incoming.method !== 'HEAD';
    if (!hasBeenRead) {
      closeIfUnfinished(incoming, outgoing);
      void listener(incoming, outgoing);
      return;
    }
    // As a GET, so that the adapter does not wait for a stream that has ended.
    const withoutBody = Object.create(incoming, { method: { value: 'GET' } }) as IncomingMessage;
    const answer: Handler = (request, client) => handler(withParsedBody(request, incoming), client);
    void createRequestListener(answer, options)(withoutBody, outgoing);
  };
}
