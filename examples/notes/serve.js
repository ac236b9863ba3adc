// The production server. In development, Vite takes its place.
import { fileURLToPath } from 'node:url';
import { createListener } from 'redux-ahead/node';

// React and Express read NODE_ENV as they load, so it is set before they are imported.
process.env.NODE_ENV ??= 'production';
const { default: express } = await import('express');
const { default: handler } = await import('./dist/server/server.js');

const assets = fileURLToPath(new URL('dist/client/assets', import.meta.url));
const port = Number(process.env.PORT ?? 3002);

express()
  .disable('x-powered-by')
  .use('/assets', express.static(assets, { immutable: true, maxAge: '1y', fallthrough: false }))
  .use(createListener(handler))
  .listen(port, '127.0.0.1', (error) => {
    if (error) throw error;
    console.log(`The notes are at http://localhost:${port}`);
  });
