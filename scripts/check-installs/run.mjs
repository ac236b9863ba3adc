import { execFile } from 'node:child_process';

// `npm run` describes the checkout in these, and a nested npm would install into it.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_(local_)?prefix|package_|lifecycle_)/i.test(name),
  ),
);

/** Resolves to what the command printed on `stream`. A failure's error has all of its output, also as `stdout`. */
export function run(command, args, cwd, stream = 'stdout', variables = {}) {
  const options = { cwd, env: { ...env, ...variables }, timeout: 600_000, maxBuffer: 2 ** 26 };
  return new Promise((resolve, reject) => {
    execFile(command, args, options, (error, stdout, stderr) => {
      if (error) reject(Object.assign(new Error(`${error.message}${stdout}`.trim()), { stdout }));
      else resolve({ stdout, stderr }[stream]);
    });
  });
}

/** Under `npm run`, the very npm that runs us: Windows has no `npm` to execute without a shell. */
export const npm = (args, ...rest) =>
  env.npm_execpath ? run(process.execPath, [env.npm_execpath, ...args], ...rest) : run('npm', args, ...rest);

/** The path of a Node of that major version: this one, or one from the registry. */
export async function findNode(major, cwd) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  const printed = await npm(['exec', '--yes', '--', `node@${major}`, '-p', 'process.execPath'], cwd);
  return printed.trim();
}
