// Other tools read the app's config too, for pages and builds of their own. For those, the plugin stands aside.
import type { Plugin, UserConfig } from 'vite';
import { fieldsOf } from '../state/values';
import { NO_TEMPLATE, readTemplate, virtualModuleHooks } from './appFiles';

/** Their plugins are the sign. An environment variable would also reach a real server that a test starts. */
const OTHER_TOOLS = /^(vitest|storybook)(:|$)/;

function findOtherTool({ plugins = [] }: UserConfig): string | undefined {
  const names = (plugins as unknown[]).flat(Infinity).map((plugin) => String(fieldsOf(plugin).name));
  return names.map((name) => OTHER_TOOLS.exec(name)?.[1]).find(Boolean);
}

function isForSomethingElse(config: UserConfig, command: string): boolean {
  const { build } = config;
  const buildsOtherEntry = command === 'build' && !!(build?.lib || build?.ssr);
  return buildsOtherEntry || !!findOtherTool(config);
}

/** A test may import the server file, which needs the template. */
const standInPlugin = (): Plugin => ({
  name: 'redux-ahead:stand-in',
  apply: (config, { command }) => isForSomethingElse(config, command),
  // Vitest would leave this package to Node, which takes another build of React Router than the app's code gets.
  config: (config) =>
    findOtherTool(config) === 'vitest' ? { ssr: { noExternal: ['redux-ahead'] } } : undefined,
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
