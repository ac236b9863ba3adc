import { version } from 'vite';
import { warnOfOptions } from '../state/optionChecks';

export interface PluginOptions {
  /** The file whose default export is the handler, from Vite's root. The default is `src/server.ts`. */
  server?: string;
  /** Paths that the build writes as static pages, such as `/about`. Leave Vite's `base` out of them. */
  prerender?: readonly string[];
  /** What to do when a `*.server.*` file, or one in a `.server/` folder, would reach the browser. The default is `warn`. */
  serverFiles?: 'warn' | 'error';
  /** Under `vite` and `vite preview`, WebSockets at or below this path go to the server file's export `upgrade`. */
  webSocketPath?: string;
}

export type Settings = Required<Omit<PluginOptions, 'webSocketPath'>> & {
  webSocketPath: string | undefined;
};

/** A file can stand only for a path, and only for one inside the build's folder. */
function isPagePath(path: unknown): boolean {
  if (typeof path !== 'string' || !path.startsWith('/') || /[?#\\]|\/\//.test(path)) return false;
  try {
    return !decodeURI(path).split(/[/\\]/).includes('..');
  } catch {
    return false;
  }
}

function findProblem({ server, prerender, serverFiles, webSocketPath }: Settings): string | undefined {
  if (parseInt(version) < 7) return `the plugin needs Vite 7 or later, and this is ${version}. Upgrade Vite`;
  if (typeof server !== 'string') {
    return "server is not a path. Write reduxAhead({ server: 'src/server.ts' })";
  }
  if (serverFiles !== 'warn' && serverFiles !== 'error') {
    return `serverFiles is ${JSON.stringify(serverFiles)}. Write serverFiles: 'error', or leave it out for warnings`;
  }
  if (webSocketPath !== undefined && !isPagePath(webSocketPath)) {
    return `webSocketPath is ${JSON.stringify(webSocketPath)}. Write a path that begins with a slash and has no query, such as '/live'`;
  }
  if (!Array.isArray(prerender)) return "prerender is not an array. Write prerender: ['/about']";
  const misfit = prerender.findIndex((path) => !isPagePath(path));
  if (misfit < 0) return undefined;
  return `prerender has ${JSON.stringify(prerender[misfit])}, which no file can stand for. Write a path that begins with a slash and has no query, such as '/about'`;
}

export function checkOptions(options: PluginOptions): Settings {
  const { server = 'src/server.ts', prerender = [], serverFiles = 'warn', webSocketPath } = options;
  const settings = { server, prerender, serverFiles, webSocketPath };
  const problem = findProblem(settings);
  if (problem) throw new TypeError(`redux-ahead: ${problem}.`);
  warnOfOptions('reduxAhead', options, {
    server: 'string',
    prerender: 'array',
    serverFiles: 'string',
    webSocketPath: 'string',
  });
  return settings;
}
