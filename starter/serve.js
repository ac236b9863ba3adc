// Serves what `vite build` wrote.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const inBuild = (path) => fileURLToPath(new URL(`dist/${path}`, import.meta.url));
if (!existsSync(inBuild('server'))) {
  console.error('There is no build to serve. Run the build script first: npm run build');
  process.exit(1);
}

// React picks its build as it loads, so these imports come after this line.
process.env.NODE_ENV = 'production';
const { default: express } = await import('express');
const { createListener } = await import('redux-ahead/node');
const { default: handler, upgrade } = await import('./dist/server/server.js');

const port = process.env.PORT ?? 3000;
// The name of an asset changes with its content, so a browser may keep it.
const forGood = { immutable: true, maxAge: '1y', fallthrough: false };

const server = express()
  .use('/assets', express.static(inBuild('client/assets'), forGood))
  .use(express.static(inBuild('client')), createListener(handler))
  .listen(port, (error) => {
    if (error) throw error;
    console.log(`Listening at http://localhost:${port}`);
  });

// If src/server.ts exports this, it accepts WebSockets.
if (upgrade) {
  server.on('upgrade', async (request, socket, head) => {
    // Otherwise a broken connection, or an error in `upgrade`, would end the process.
    socket.on('error', () => socket.destroy());
    try {
      await upgrade(request, socket, head);
    } catch (error) {
      console.error(error);
      socket.destroy();
    }
  });
}
