import react from '@vitejs/plugin-react';
import { reduxAhead } from 'redux-ahead/vite';
import { mergeConfig } from 'vite';
import { CONFIGS } from './configs.mjs';

const { CONFIG = 'no options', ALONE } = process.env;
const { options = () => ({}), withPlugin = {}, prerender = ['/retried'] } = CONFIGS[CONFIG];
const { plugins = [], ...rest } = await options();

export default ALONE
  ? { ...rest, plugins: [react(), ...plugins] }
  : mergeConfig(
      { ...rest, plugins: [react(), reduxAhead({ server: 'src/server.js', prerender }), ...plugins] },
      withPlugin,
    );
