// Builds a contender's Vite project, and serves it as a host would: its files compressed, and its pages from its server.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { createRequestListener } from '@remix-run/node-fetch-server';
import { BENCH } from './paths.js';

const TYPES = { '.js': 'text/javascript', '.css': 'text/css' };

function assetsIn(folder) {
  const entryOf = (name) => [`/assets/${name}`, gzipSync(readFileSync(join(folder, name)))];
  return new Map(readdirSync(folder).map(entryOf));
}

/** The project's `build` script makes `dist/`, and its `handler.js` exports the handler. Resolves to `{ origin, close }`. */
export async function openSite({ app }) {
  const folder = join(BENCH, app);
  // The servers of both read it as they load.
  process.env.NODE_ENV = 'production';
  execFileSync('npm', ['run', 'build'], {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
    shell: process.platform === 'win32',
  });
  const assets = assetsIn(join(folder, 'dist/client/assets'));
  const { handler } = await import(pathToFileURL(join(folder, 'handler.js')));
  const servePage = createRequestListener(handler);
  const server = createServer((request, response) => {
    if (!assets.has(request.url)) return servePage(request, response);
    response.writeHead(200, { 'content-type': TYPES[extname(request.url)], 'content-encoding': 'gzip' });
    response.end(assets.get(request.url));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}
