// Runs the model test in __tests__/model on every host. It is bundled, so that React Router 5 gets
// its own React, and so that --mutants can break the engine without touching the source.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { JSDOM } from 'jsdom';
import { MUTANTS } from '../__tests__/model/mutants.mjs';
import { loadBundle } from './loadBundle.mjs';

const root = join(import.meta.dirname, '..');
const { values: options } = parseArgs({
  options: {
    // In all, or with --mutants the most for each.
    runs: { type: 'string' },
    seed: { type: 'string', default: '1' },
    host: { type: 'string' },
    // `loading`, `writing`, `changing`, `visiting` or `suspending`. By default each of the first two gets all the runs.
    kind: { type: 'string' },
    // Several times faster, but without warnings or StrictMode's double effects.
    production: { type: 'boolean' },
    // React's own scheduler in place of the mock, with its slices and timers. A seed may then not play the same twice.
    real: { type: 'boolean' },
    // A scenario as a failure prints it.
    replay: { type: 'string' },
    mutants: { type: 'boolean' },
  },
});

const kinds = options.kind ? [options.kind] : ['loading', 'writing'];

function load(router, mutant) {
  const modules = join(root, router === 'router5' ? '__tests__/router-5/node_modules' : 'node_modules');
  const names =
    router === 'router5' ? ['react', 'react-dom', 'react-redux', 'react-router', 'scheduler/tracing'] : [];
  const alias = Object.fromEntries(names.map((name) => [name, join(modules, name)]));
  alias.scheduler = join(modules, options.real ? 'scheduler/index.js' : 'scheduler/unstable_mock.js');
  return loadBundle({
    stdin: {
      contents: `export * from './main'; export * from './${router}';`,
      resolveDir: join(root, '__tests__/model'),
    },
    alias,
    mode: options.production ? 'production' : 'development',
    mutant,
  });
}

const { window } = new JSDOM('', { url: 'http://localhost/' });
Object.assign(globalThis, { window, document: window.document });
globalThis.navigator ??= window.navigator;

// React's development build records a stack for every element.
Error.stackTraceLimit = 0;

const seed = Number(options.seed);
let hasFailed = false;

if (options.mutants) {
  for (const kind of kinds)
    for (const [name, mutant] of Object.entries(MUTANTS[kind] ?? {})) {
      const { check, hosts } = await load('router7', mutant);
      const failure = await check(kind, hosts.ReduxAsyncConnect, {
        seed,
        runs: Number(options.runs ?? 5000),
      });
      console.log(
        failure ? `Caught in ${failure.runs} sequences: ${name} (${failure.breach})` : `MISSED: ${name}`,
      );
      hasFailed ||= !failure;
    }
} else {
  // React 16 has no transitions, and its entry takes no stream.
  const routers =
    ['suspending', 'changing', 'visiting'].includes(options.kind) || options.real
      ? ['router7']
      : ['router7', 'router5'];
  const hostCount = options.host ? 1 : routers.length + 1;
  const runs = options.replay ? 1 : Math.ceil(Number(options.runs ?? 900) / hostCount);
  for (const router of routers) {
    const { check, hosts } = await load(router);
    for (const [name, host] of Object.entries(hosts).filter(([each]) => each === (options.host ?? each))) {
      for (const kind of kinds) {
        const failure = await check(kind, host, {
          seed,
          runs,
          shrinks: !options.real,
          replay: options.replay,
        });
        console.log(
          failure
            ? `${name}: sequence ${failure.runs} of ${kind}, with seed ${seed}: ${failure.breach}\n${failure.scenario}`
            : `${name}: ${runs} sequences of ${kind} hold`,
        );
        hasFailed ||= !!failure;
      }
    }
  }
}
// A broken engine may have left timers, which would keep the process for a minute.
process.stdout.write('', () => process.exit(hasFailed ? 1 : 0));
