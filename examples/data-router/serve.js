// Builds the app and serves its files. Nothing is rendered on the server.
import { fileURLToPath } from 'node:url';
import { build, preview } from 'vite';

const root = fileURLToPath(new URL('.', import.meta.url));
await build({ root, logLevel: 'warn' });
(await preview({ root })).printUrls();
