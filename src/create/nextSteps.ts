import { resolve } from 'node:path';

const MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'];

/** As one word for the shell. Windows' cmd has only double quotes, inside which other shells expand `$`. */
function quote(path: string): string {
  const isWindows = process.platform === 'win32';
  const plain = isWindows ? /^[\w.:/\\-]+$/ : /^[\w./-]+$/;
  if (plain.test(path)) return path;
  return isWindows ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;
}

/** The commands that start the app in `folder`, for the package manager that ran this one. */
export function nextSteps(folder: string): string[] {
  const agent = process.env.npm_config_user_agent ?? '';
  const manager = MANAGERS.find((name) => agent.startsWith(`${name}/`)) ?? 'npm';
  const isHere = resolve(folder) === process.cwd();
  return [...(isHere ? [] : [`cd ${quote(folder)}`]), `${manager} install`, `${manager} run dev`];
}
