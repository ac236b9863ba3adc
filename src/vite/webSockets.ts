// A handler cannot answer a request for a WebSocket, so under `vite` and `vite preview` the server file's `upgrade` does.
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Plugin, PreviewServer, RunnableDevEnvironment } from 'vite';
import { fieldsOf } from '../state/values';
import { serverFileOf } from './appFiles';
import type { Settings } from './options';
import { builtServerOf } from './output';

/** A listener for the `upgrade` event of Node's server. */
type Upgrade = (request: IncomingMessage, socket: Duplex, head: Buffer) => unknown;

const withSlash = (path: string): string => path.replace(/\/?$/, '/');
const isAtOrBelow = (url: string, path: string): boolean =>
  withSlash(url.replace(/\?.*/, '')).startsWith(withSlash(path));

function upgradeOf(module: unknown, file: string): Upgrade {
  const { upgrade } = fieldsOf(module);
  if (typeof upgrade === 'function') return upgrade as Upgrade;
  throw new TypeError(
    `redux-ahead: webSocketPath is set, but ${file} exports no upgrade. Write export function upgrade(request, socket, head) { ... }.`,
  );
}

export function webSocketsPlugin({ server: file, webSocketPath: path }: Settings): Plugin {
  const open = new Set<Duplex>();

  function passUpgrades(
    {
      httpServer,
      config,
    }: Pick<PreviewServer, 'config'> & { httpServer: PreviewServer['httpServer'] | null },
    importServer: () => Promise<unknown>,
  ): void {
    if (path === undefined) return;
    if (isAtOrBelow(config.base, path)) {
      throw new Error(
        `redux-ahead: Vite's own socket is at ${config.base}, which webSocketPath would take. Write a path of your own, such as '${config.base}live'.`,
      );
    }
    if (!httpServer) {
      throw new Error(
        "redux-ahead: webSocketPath needs Vite's own server. In middleware mode, leave it out, and listen for upgrade on yours.",
      );
    }
    httpServer.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
      if (!isAtOrBelow(request.url ?? '', path)) return;
      open.add(socket);
      // Node has taken its own listener off, so a connection that is reset during the import would end the process.
      socket.on('error', () => socket.destroy()).on('close', () => open.delete(socket));
      importServer()
        .then((module) => socket.destroyed || upgradeOf(module, file)(request, socket, head))
        .catch((error: unknown) => {
          config.logger.error(String(fieldsOf(error).stack ?? error));
          socket.destroy();
        });
    });
  }

  return {
    name: 'redux-ahead:web-sockets',
    apply: 'serve',
    configureServer(server) {
      // The copy that renders the pages, so that both have the same data.
      const importServer = (): Promise<unknown> =>
        (server.environments.ssr as RunnableDevEnvironment).runner.import(
          serverFileOf(server.config.root, file),
        );
      passUpgrades(server, importServer);
    },
    configurePreviewServer(server) {
      // eslint-disable-next-line no-restricted-syntax -- the app's own build
      passUpgrades(server, () => import(builtServerOf(server.config).href));
    },
    hotUpdate({ file: edited }) {
      const isServerEdit =
        this.environment.name === 'ssr' && !!this.environment.moduleGraph.getModulesByFile(edited)?.size;
      // They would go on listening to the old code. A client connects again, as after a release.
      if (isServerEdit) for (const socket of open) socket.destroy();
    },
  };
}
