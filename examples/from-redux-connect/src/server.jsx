import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import React from 'react';
import { renderToString } from 'react-dom/server';
import { Provider } from 'react-redux';
import { StaticRouter } from 'react-router-dom';
import { loadOnServer, ReduxAsyncConnect } from 'redux-ahead/react-router-5'; // was 'redux-connect'
import { createApi } from './createApi';
import { createAppStore } from './createAppStore';
import { answer } from './planets';
import { routes } from './routes';

const port = Number(process.env.PORT ?? 3005);
/** Long enough to see that the old page stays while the next one loads. */
const latency = Number(process.env.LATENCY ?? 300);
const helpers = { api: createApi(`http://127.0.0.1:${port}`) };
const script = readFileSync(join(__dirname, 'browser.js'));

const documentOf = (page, state) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Planets</title>
<link rel="icon" href="data:,">
<style>
  body { font: 1.1rem/1.5 system-ui; max-width: 40rem; margin: 2rem auto; padding: 0 1rem }
  nav { display: flex; flex-wrap: wrap; gap: 1rem }
  .active { font-weight: bold }
</style>
<div id="root">${page}</div>
<script id="state" type="application/json">${JSON.stringify(state).replace(/</g, '\\u003c')}</script>
<script src="/browser.js"></script>`;

async function renderPage(url) {
  const store = createAppStore();
  const loaded = await loadOnServer({ store, routes, location: url, helpers });
  const context = { url: loaded.redirect, status: loaded.status };
  const page = renderToString(
    <Provider store={store}>
      <StaticRouter location={url} context={context}>
        <ReduxAsyncConnect routes={routes} helpers={helpers} />
      </StaticRouter>
    </Provider>,
  );
  if (context.url) return { status: 302, headers: { Location: context.url } };
  return { status: context.status, type: 'text/html', body: documentOf(page, store.getState()) };
}

async function respond(url) {
  if (url === '/browser.js') return { type: 'text/javascript', body: script };
  if (!url.startsWith('/api/')) return renderPage(url);
  await delay(latency);
  const data = answer(url.slice('/api'.length));
  return { status: data ? 200 : 404, type: 'application/json', body: JSON.stringify(data ?? null) };
}

createServer(async (request, response) => {
  const {
    status = 200,
    type = 'text/plain',
    headers,
    body,
  } = await respond(request.url).catch((error) => {
    // React Router 5 throws for a URL that it cannot decode.
    if (error instanceof URIError) return { status: 400, body: 'Bad request' };
    console.error(error);
    return { status: 500, body: 'Internal server error' };
  });
  response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8`, ...headers }).end(body);
}).listen(port, '127.0.0.1', () => console.log(`React ${React.version} at http://localhost:${port}`));
