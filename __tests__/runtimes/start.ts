import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import workerd, { compatibilityDate } from 'workerd';
import { freePort } from '../../scripts/freePort.cjs';
import { createDesk, eventually } from '../support/desk';
import { samplesOf } from '../support/manual';

const root = join(__dirname, '../..');

/** It may call loopback only. */
const workerdConfig = (port) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "app", worker = (
        modules = [(name = "app.js", esModule = embed "app.js")],
        compatibilityDate = "${compatibilityDate}",
        globalOutbound = "loopback",
      )),
      (name = "loopback", network = (allow = ["127.0.0.1/32"])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "app")],
  );`;

/** Runs `handler` with the `app` that `before` makes, and the manual's sample for that if it has one. */
function onNode(before, sampleName, after) {
  const sample = samplesOf('docs/guides/deploying.md').find(({ code }) =>
    code.startsWith(`// ${sampleName}\n`),
  );
  const contents = `import { createListener } from 'redux-ahead/node';
    import { handle as handler } from './app';
    const [port, host] = [Number(process.env.PORT), '127.0.0.1'];
    ${before}; ${sampleName ? sample.code : ''}; ${after};`;
  return {
    settings: { stdin: { contents, resolveDir: __dirname }, platform: 'node' },
    command: () => [process.execPath, 'app.js'],
  };
}

const behindParsers = (parsers) =>
  onNode(
    `import express from 'express'; const app = express().use(${parsers})`,
    undefined,
    'app.use(createListener(handler)).listen(port, host)',
  );

const RUNTIMES = {
  "Express's parsers": behindParsers('express.urlencoded(), express.json()'),
  "Express's extended parser": behindParsers('express.urlencoded({ extended: true }), express.json()'),
  "Express's text parser": behindParsers("express.text({ type: ['json', 'urlencoded'] })"),
  Fastify: onNode(
    `import fastify from 'fastify'; import formBody from '@fastify/formbody';
    const app = fastify().register(formBody).post('/api', async ({ body }) => body)`,
    'Fastify',
    'app.listen({ port, host })',
  ),
  Hono: onNode(
    "import { Hono } from 'hono'; import { serve } from '@hono/node-server'; const app = new Hono()",
    'Hono',
    'serve({ fetch: app.fetch, port, hostname: host })',
  ),
  Node: {
    settings: { entryPoints: [`${__dirname}/onExpress.ts`], platform: 'node' },
    command: () => [process.execPath, 'app.js'],
  },
  workerd: {
    settings: {
      entryPoints: [`${__dirname}/onWorkerd.ts`],
      format: 'esm',
      conditions: ['workerd', 'worker', 'browser'],
    },
    command(folder, port) {
      writeFileSync(join(folder, 'config.capnp'), workerdConfig(port));
      return [workerd, 'serve', 'config.capnp'];
    },
  },
};

/** Runs the built package and the app in a process of their own. `desk` gets the app's questions. */
export async function start(runtime, react) {
  const desk = createDesk();
  const deskServer = createServer(async ({ url }, response) =>
    response.end(await desk.ask(decodeURIComponent(url.slice(1)))),
  );
  await once(deskServer.listen(0, '127.0.0.1'), 'listening');

  const folder = mkdtempSync(join(tmpdir(), 'redux-ahead-runtime-'));
  const { settings, command } = RUNTIMES[runtime];
  await build({
    ...settings,
    // Whoever imports React gets the copy that this folder finds.
    absWorkingDir: react === 18 ? join(root, '__tests__/react-18') : root,
    alias: { react: 'react', 'react-dom': 'react-dom' },
    bundle: true,
    outfile: join(folder, 'app.js'),
    tsconfigRaw: {},
    define: {
      'process.env.NODE_ENV': '"production"',
      DESK: JSON.stringify(`http://127.0.0.1:${deskServer.address().port}`),
    },
    logLevel: 'error',
  });

  const port = await freePort();
  const [program, ...args] = command(folder, port);
  const child = spawn(program, args, { cwd: folder, env: { ...process.env, PORT: String(port) } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const get = (path, init?) => fetch(`http://127.0.0.1:${port}${path}`, { redirect: 'manual', ...init });
  const stop = () => {
    child.kill('SIGKILL');
    deskServer.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  };
  await eventually(() => get('/')).catch((cause) => {
    stop();
    throw new Error(`${runtime} did not start:\n${output}`, { cause });
  });
  return { desk, port, get, stop, output: () => output.replace(/^Listening on .*\n/, '') };
}
