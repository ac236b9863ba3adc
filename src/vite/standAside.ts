// Other tools read the app's config too, for pages and builds of their own. For those, the plugin changes nothing.
import type { Plugin, UserConfig } from 'vite';
import { fieldsOf } from '../state/values';
import { NO_TEMPLATE, readTemplate, virtualModuleHooks } from './appFiles';

/** Their plugins are the sign. An environment variable would also reach a real server that a test starts. */
const OTHER_TOOLS = /^(vitest|storybook)(:|$)/;

function isForSomethingElse({ plugins = [], build }: UserConfig, command: string): boolean {
  const names = (plugins as unknown[]).flat(Infinity).map((plugin) => String(fieldsOf(plugin).name));
  const buildsOtherEntry = command === 'build' && !!(build?.lib || build?.ssr);
  return buildsOtherEntry || names.some((name) => OTHER_TOOLS.test(name));
}

/** A test may import the server file, which needs the template. */
const standInPlugin = (): Plugin => ({
  name: 'redux-ahead:stand-in',
  apply: (config, { command }) => isForSomethingElse(config, command),
  ...virtualModuleHooks(({ environment: { config } }) => {
    if (config.command === 'build') throw new Error(NO_TEMPLATE);
    return { template: readTemplate(config.root), assets: {} };
  }),
});

export function forTheAppAlone(plugins: Plugin[]): Plugin[] {
  const narrowed = plugins.map(({ apply, ...plugin }): Plugin => ({
    ...plugin,
    apply(config, env) {
      if (isForSomethingElse(config, env.command)) return false;
      return typeof apply === 'function' ? apply(config, env) : !apply || apply === env.command;
    },
  }));
  return [...narrowed, standInPlugin()];
}
