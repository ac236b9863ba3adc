// `npm run bench`. It fails if a contender's output is wrong, and never for a timing.
import { hashOfBuild, keep, keptFigures } from './harness/kept.js';
import { prepare } from './harness/prepare.js';
import { parseOptions, PARTS, USAGE } from './options.js';
import { table } from './report/format.js';
import { verdictTable } from './report/verdicts.js';

const print = (...blocks) => console.log(`${blocks.join('\n\n')}\n`);

// What needs a package is imported late, once `prepare` has installed it.
async function profile(options) {
  const { profileOf } = await import('./harness/profile.js');
  for (const contender of options.contenders) print(await profileOf(contender, options));
}

async function compare(options) {
  const build = hashOfBuild();
  const reports = [];
  for (const name of options.parts) {
    const { title, measure, report } = await import(`./parts/${name}.js`);
    print(`## ${title}`);
    const start = performance.now();
    const figures = await measure(options.contenders, options);
    keep(name, figures, build, options);
    reports.push({ title, ...report(figures) });
    print(...reports.at(-1).blocks, `(${Math.round((performance.now() - start) / 1000)} s)`);
  }

  const wins = reports.flatMap((report) => report.wins);
  if (wins.length) {
    const note =
      'Every measure in which a peer has the better median. "Close" means that the 95% interval of the ratio contains 1.';
    print('## Where a peer wins', note, table(['Measure', 'redux-ahead', 'Peers that do better'], wins));
  }
  const targets = reports.flatMap((report) => report.targets).filter(Boolean);
  const verdicts = verdictTable(targets);
  if (verdicts) print('## Targets', verdicts);
  if (options.quick) print('A quick run ends before V8 has optimized the code. Judge by a full one.');
}

async function write() {
  const figures = keptFigures(PARTS);
  const targets = [];
  for (const name of PARTS) {
    const { report } = await import(`./parts/${name}.js`);
    targets.push(...report(figures[name]).targets.filter(Boolean));
  }
  const { writeDocs } = await import('./report/writeDocs.js');
  print(`Wrote ${(await writeDocs(figures, targets)).join(' and ')}.`);
}

/** Before anything is measured, so that no run is spent on docs that cannot be written. */
function checkOtherParts({ parts }) {
  try {
    keptFigures(PARTS.filter((name) => !parts.includes(name)));
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}

let options;
try {
  options = parseOptions(process.argv.slice(2));
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

if (options.help) print(USAGE);
else {
  prepare();
  if (options.write) checkOtherParts(options);
  await (options.profile ? profile(options) : compare(options));
  if (options.write) await write();
}
