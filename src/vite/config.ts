// What the plugin adds to the app's config, and the few options that it cannot honour.
import { join, resolve, sep } from 'node:path';
import type { BuildEnvironmentOptions, EnvironmentOptions, Plugin, Rollup, UserConfig } from 'vite';
import { serverFileOf } from './appFiles';
import type { Settings } from './options';
import { SERVER_ENTRY } from './output';

interface Folders {
  client: string;
  ssr: string;
}

function defaultFolders({ build: { outDir = 'dist' } = {} }: UserConfig): Folders {
  return { client: join(outDir, 'client'), ssr: join(outDir, 'server') };
}

/** Gives nothing if a file server would send the server's code, or the server's build would delete the browser's. */
function chosenFolders(config: UserConfig): Folders | undefined {
  const { root = '', environments: { client, ssr } = {} } = config;
  const defaults = defaultFolders(config);
  const folders = {
    client: client?.build?.outDir ?? defaults.client,
    ssr: ssr?.build?.outDir ?? defaults.ssr,
  };
  const holds = (outer: string, inner: string): boolean =>
    (resolve(root, inner) + sep).startsWith(resolve(root, outer) + sep);
  const emptiesClient =
    holds(folders.ssr, folders.client) && (ssr?.build?.emptyOutDir ?? config.build?.emptyOutDir) !== false;
  return holds(folders.client, folders.ssr) || emptiesClient ? undefined : folders;
}

/** Options that the app can run without. */
function findWarnings(config: UserConfig): string[] {
  const { appType, html, experimental } = config;
  const warnings = [
    appType &&
      appType !== 'custom' &&
      `appType is '${appType}', but the server file answers every page. Remove appType, or for an app with no server remove this plugin.`,
    html?.cspNonce &&
      "html.cspNonce is one nonce for all visitors, and the tags that a page adds lack it. Remove it, and use createHandler's nonce option.",
    experimental?.bundledDev &&
      'experimental.bundledDev is turned off, since the server renders from single modules. Remove it.',
    !chosenFolders(config) &&
      "one side's outDir holds the other's, so both are ignored. Give environments.client and environments.ssr folders that are apart.",
  ];
  return warnings.filter((warning): warning is string => !!warning);
}

/** Options that apply wherever the plugin does. */
export function appConfigPlugin(): Plugin {
  let warnings: string[] = [];
  return {
    name: 'redux-ahead',
    sharedDuringBuild: true,
    config: {
      // Other plugins may set any of these.
      order: 'post',
      handler(config) {
        warnings = findWarnings(config);
        const isBundled = config.experimental?.bundledDev;
        return { appType: 'custom', ...(isBundled && { experimental: { bundledDev: false } }) };
      },
    },
    configResolved({ logger }) {
      for (const warning of warnings.splice(0)) logger.warn(`redux-ahead: ${warning}`);
    },
  };
}

/** Vite 7 has only the older name. */
const bundlerOptionsOf = (build: BuildEnvironmentOptions | undefined): Rollup.RollupOptions | undefined =>
  build?.rolldownOptions ?? build?.rollupOptions;

function findRefusal({ base, build, environments = {} }: UserConfig, settings: Settings): string | undefined {
  if (base === '' || base?.startsWith('.')) {
    return `base is ${JSON.stringify(base)}, but one template serves pages at every depth. Make it a path such as '/app/', or a whole URL`;
  }
  const builds = [build, environments.client?.build, environments.ssr?.build];
  if (builds.some((each) => each?.watch)) {
    return 'the build cannot watch, since it has two sides. Run vite instead';
  }
  if (settings.prerender.length && builds.some((each) => each?.write === false)) {
    return 'build.write is false, but prerender runs the written server. Remove one of the two';
  }
  const { output = {} } = bundlerOptionsOf(environments.ssr?.build) ?? {};
  if (Array.isArray(output) || !['es', 'esm', 'module'].includes(output.format ?? 'es')) {
    return "the server is built once, as ES modules. Give environments.ssr one output with no format, and from CommonJS use await import('./dist/server/server.js')";
  }
  return undefined;
}

/** The app's own inputs for the server, with ours among them. */
function serverInputs(
  file: string,
  root: string,
  ssr: EnvironmentOptions | undefined,
): Record<string, string> {
  const entry = typeof ssr?.build?.ssr === 'string' ? ssr.build.ssr : undefined;
  const given = entry ?? bundlerOptionsOf(ssr?.build)?.input ?? ssr?.input ?? [];
  const isNamed = typeof given === 'object' && !Array.isArray(given);
  const named = isNamed
    ? Object.entries(given)
    : [given].flat().map((path) => [path.replace(/^.*[/\\]|\.\w+$/g, ''), path] as const);
  const others = named.filter(([, path]) => ![resolve(root, path), join(root, path)].includes(file));
  if (others.some(([name]) => name === SERVER_ENTRY)) {
    throw new Error(
      `redux-ahead: environments.ssr has an input named ${SERVER_ENTRY}, which is the handler's name. Rename that input, or if it is the handler, name it in reduxAhead({ server }).`,
    );
  }
  return { ...Object.fromEntries(others), [SERVER_ENTRY]: file };
}

/** Gives the build its two sides. */
export function buildConfigPlugin(settings: Settings): Plugin {
  let forServer: Rollup.RollupOptions | undefined;
  return {
    name: 'redux-ahead:build-config',
    apply: (_config, { command, isPreview }) => command === 'build' || !!isPreview,
    config: {
      // Other plugins may set any of these.
      order: 'post',
      handler(config, { isPreview }) {
        const refusal = findRefusal(config, settings);
        if (refusal) throw new Error(`redux-ahead: ${refusal}.`);
        const { client, ssr } = config.environments ?? {};
        const folders = chosenFolders(config) ?? defaultFolders(config);
        const root = resolve(config.root ?? '');
        forServer = {
          input: isPreview ? undefined : serverInputs(serverFileOf(root, settings.server), root, ssr),
          output: { entryFileNames: '[name].js', ...bundlerOptionsOf(ssr?.build)?.output },
        };
        const serverBuild = {
          outDir: folders.ssr,
          copyPublicDir: ssr?.build?.copyPublicDir ?? false,
          // Or one side would have an image's file where the other has its data.
          assetsInlineLimit: ssr?.build?.assetsInlineLimit ?? client?.build?.assetsInlineLimit,
        };
        return {
          builder: {},
          environments: {
            client: { build: { outDir: folders.client } },
            ssr: { build: serverBuild },
          },
        };
      },
    },
    // Vite hands the app's inputs and chunks down to every environment, but they are meant for the browser.
    configEnvironment(name, { build }) {
      if (name !== 'ssr' || !build) return;
      const options = { ...bundlerOptionsOf(build), ...forServer };
      // A path here would replace the inputs, which have it already.
      build.ssr = true;
      build.rollupOptions = options;
      if (build.rolldownOptions) build.rolldownOptions = options;
    },
  };
}
