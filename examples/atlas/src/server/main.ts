import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createRequestListener } from '@remix-run/node-fetch-server';
import express from 'express';
import type { RequestHandler } from 'express';
import { apiRouter } from './apiRouter';
import { openCache } from './cache';
import { dataFolder } from './countries';
import { createPages } from './pages';

const HOST = '127.0.0.1';
const client = fileURLToPath(new URL('../client', import.meta.url));
const cache = openCache(process.env.REDIS_URL);

const app = express().disable('x-powered-by');
const server = app.listen(Number(process.env.PORT ?? 3000), HOST);
await once(server, 'listening');
const { port } = server.address() as AddressInfo;

// Never from the Host header: a visitor could make the loaders call any address.
const apiOrigin = `http://${HOST}:${port}`;

// The API shares this process. If a crowd of pages rendered in one turn of the event loop, their own API
// calls would wait to be accepted until they timed out.
let lastTurn = Promise.resolve();
const onePerTurn: RequestHandler = (_request, _response, next) => {
  lastTurn = lastTurn.then(() => nextTurn()).then(next);
};
const pages = createPages({ templateFile: `${client}/index.html`, apiOrigin, cache });

app.use('/api', apiRouter);
app.use('/flags', express.static(dataFolder, { maxAge: '1d' }));
app.use('/assets', express.static(`${client}/assets`, { immutable: true, maxAge: '1y' }));
app.get('/globe.svg', express.static(client, { maxAge: '1d' }));
app.get(/.*/, onePerTurn, createRequestListener(pages));

console.log(`The atlas is at http://localhost:${port}`);
