import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import type { Plugin } from 'vite';

/** Vite moves the entry script to the head. An async script there could run before the root element exists. */
const entryAfterRoot: Plugin = {
  name: 'entry-after-root',
  transformIndexHtml: {
    order: 'post',
    handler(html) {
      const [entry = ''] = /<script async type="module".*?<\/script>/.exec(html) ?? [];
      return html.replace(entry, '').replace('</body>', `${entry}</body>`);
    },
  },
};

export default defineConfig(({ isSsrBuild }) => ({
  plugins: [react(), entryAfterRoot],
  build: {
    outDir: isSsrBuild ? 'dist/server' : 'dist/client',
    copyPublicDir: !isSsrBuild,
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
  },
}));
