import { appFiles } from './appFiles';
import { CommandError } from './CommandError';
import { nextSteps } from './nextSteps';
import { readManifest } from './packageFiles';
import { checkTarget } from './target';
import { writeFiles } from './writeFiles';

const EXAMPLE = 'npx redux-ahead create my-app';

const HELP = `Usage: redux-ahead create <folder>

Writes a small typed app, rendered on the server, into a new or empty folder.
It installs nothing, and never overwrites a file.

  ${EXAMPLE}
  npx redux-ahead create .

Options:
  -h, --help      Show this text
  -v, --version   Show the version`;

/** Does what the arguments ask, and gives the text to print. */
function perform(args: readonly string[], root: string): string {
  const has = (...flags: string[]): boolean => flags.some((flag) => args.includes(flag));
  if (has('--help', '-h')) return HELP;
  if (has('--version', '-v')) return readManifest(root).version;

  const option = args.find((arg) => arg.startsWith('-'));
  const [command, folder, ...extra] = args;
  if (option) throw new CommandError(`there is no option ${option}. The options are --help and --version.`);
  if (command === undefined) throw new CommandError(`a command is needed.\n\n${HELP}`);
  if (command !== 'create') {
    throw new CommandError(`there is no command "${command}". To write an app, run: ${EXAMPLE}`);
  }
  if (!folder) throw new CommandError(`create needs a folder for the app, as in: ${EXAMPLE}`);
  if (extra.length) {
    throw new CommandError(
      `create takes one folder, and was given ${extra.length + 1}. If the path has spaces, put it in quotes.`,
    );
  }

  const { path, name } = checkTarget(folder);
  writeFiles(path, appFiles(root, name));
  return `Created ${name} in ${path}. Next, run:\n\n${nextSteps(folder)
    .map((step) => `  ${step}\n`)
    .join('')}`;
}

/** Runs the command line for the copy of the package at `root`, and gives the exit code. */
export function runCommand(args: readonly string[], root: string): number {
  try {
    console.log(perform(args, root));
    return 0;
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    console.error(`redux-ahead: ${error.message}`);
    return 1;
  }
}
