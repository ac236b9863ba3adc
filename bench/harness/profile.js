import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { figure, table } from '../report/format.js';
import { bundle } from './bundle.js';
import { CACHE, ROOT } from './paths.js';
import { withServers } from './servers.js';

/** The source file of each line of a bundle, from the comments that esbuild leaves. */
function sourcesOf(file) {
  let source = '';
  return readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => (source = /^\/\/ (\S+\.[cm]?jsx?)$/.exec(line)?.[1] ?? source));
}

function describe({ functionName, url, lineNumber }, file, sources) {
  if (!url.endsWith(basename(file))) {
    return { owner: url ? 'Node' : 'V8', name: `${functionName} ${url}`.trim() };
  }
  const source = sources[lineNumber].replace(/^(\.\.\/)+/, '');
  const inPackage = /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(source)?.[1];
  const owner = inPackage ?? (source.startsWith('dist/') ? 'redux-ahead' : 'the benchmark');
  return { owner, name: `${functionName || '(anonymous)'} ${inPackage ?? source}:${lineNumber + 1}` };
}

/** Profiles a contender's server, unminified. Prints where its time goes, and writes a .cpuprofile. */
export async function profileServer(contender, workload, { quick }) {
  const file = await bundle(contender, 'server');
  const { profile, count, spent } = await withServers(
    [{ contender, workload }],
    quick ? 2000 : 10_000,
    ([server]) => server.ask('profile', quick ? 1000 : 4000),
  );
  const output = join(CACHE, `${contender.id}.cpuprofile`);
  writeFileSync(output, JSON.stringify(profile));

  const sources = sourcesOf(file);
  const frames = profile.nodes
    .filter(({ callFrame }) => callFrame.functionName !== '(idle)')
    .map(({ callFrame, hitCount = 0 }) => ({ ...describe(callFrame, file, sources), hitCount }));
  const total = frames.reduce((sum, { hitCount }) => sum + hitCount, 0);
  const top = (field, title, length) => {
    const hits = new Map();
    for (const frame of frames) hits.set(frame[field], (hits.get(frame[field]) ?? 0) + frame.hitCount);
    const rows = [...hits].sort((a, b) => b[1] - a[1]).slice(0, length);
    return table(
      [title, 'Self time', 'µs a request'],
      rows.map(([name, own]) => [
        name,
        `${((100 * own) / total).toFixed(1)}%`,
        figure((own / total) * (spent / count) * 1000),
      ]),
    );
  };
  return [
    `${contender.name}: ${count} requests, with the profiler's own cost included.`,
    top('owner', 'Package', 10),
    top('name', 'Function', 40),
    `Line numbers are those of ${relative(ROOT, file)}. Chrome's DevTools open ${relative(ROOT, output)}.`,
  ].join('\n\n');
}
