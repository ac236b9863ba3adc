import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const BROWSER_AGENT =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/147.0.0.0 Safari/537.36';

/** Asks `read` until it gives something. */
export async function until(what, read, limit = 20_000) {
  for (const deadline = Date.now() + limit; Date.now() < deadline;) {
    const value = await read();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** Runs a program, and resolves once its output matches `ready`. It ends with this process at the latest. */
export async function startProcess(command, args, ready, env) {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  await once(child, 'spawn');
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const match = await until(`${command} to start`, () => {
    if (child.exitCode !== null) throw new Error(`${command} stopped:\n${output}`);
    return ready.exec(output);
  });
  return { match, output: () => output, stop: () => (kill(), closed) };
}

/** The built atlas in production mode, on a free loopback port, with the probe in it. */
export async function startAtlas(env) {
  const entry = fileURLToPath(new URL('../../examples/atlas/serve.js', import.meta.url));
  const args = ['--expose-gc', '--import', new URL('probe.mjs', import.meta.url).href, entry];
  const { match, ...running } = await startProcess(process.execPath, args, /localhost:(\d+)\n/, {
    NODE_ENV: 'production',
    PORT: '0',
    REDIS_URL: '',
    ...env,
  });
  const origin = `http://127.0.0.1:${match[1]}`;
  const probe = async (order, argument = null) =>
    (await fetch(`${origin}/probe/${order}/${encodeURIComponent(JSON.stringify(argument))}`)).json();
  return { ...running, origin, probe };
}
