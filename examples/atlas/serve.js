// The production server. In development, Vite takes its place.
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createListener } from 'redux-ahead/node';

// React and Express read NODE_ENV as they load, so it is set before they are imported.
process.env.NODE_ENV ??= 'production';
const { default: express } = await import('express');
const { default: pages, api } = await import('./dist/server/server.js');

const client = fileURLToPath(new URL('dist/client', import.meta.url));

// The API shares this process. If a crowd of pages rendered in one turn of the event loop, their own API
// calls would wait to be accepted until they timed out.
let lastTurn = Promise.resolve();
function onePerTurn(_request, _response, next) {
  lastTurn = lastTurn.then(() => nextTurn()).then(next);
}

const app = express().disable('x-powered-by');
app.use(api);
app.use('/assets', express.static(`${client}/assets`, { immutable: true, maxAge: '1y' }));
app.get('/globe.svg', express.static(client, { maxAge: '1d' }));
app.use(onePerTurn, createListener(pages));

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
await once(server, 'listening');
// The loaders find the API by this, and a 0 has only now become a port.
process.env.PORT = server.address().port;
console.log(`The atlas is at http://localhost:${process.env.PORT}`);
