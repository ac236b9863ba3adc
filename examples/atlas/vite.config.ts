import react from '@vitejs/plugin-react';
import { reduxAhead } from 'redux-ahead/vite';
import { defineConfig } from 'vite';
import type { Plugin, RunnableDevEnvironment } from 'vite';

/** A real app would use `server.proxy`, to reach an API that runs elsewhere. */
const api: Plugin = {
  name: 'atlas-api',
  configureServer({ middlewares, environments }) {
    const { runner } = environments.ssr as RunnableDevEnvironment;
    middlewares.use((request, response, next) => {
      if (!/^\/(api|flags)\//.test(request.url ?? '')) return next();
      runner.import('/src/server/api.ts').then((module) => module.api(request, response, next), next);
    });
  },
};

export default defineConfig({
  plugins: [react(), reduxAhead({ server: 'src/server/pages.tsx', serverFiles: 'error' }), api],
  server: { host: '127.0.0.1', port: Number(process.env.PORT ?? 3000), strictPort: true },
  // The content security policy allows no data: URLs.
  build: { assetsInlineLimit: 0 },
});
