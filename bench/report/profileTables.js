import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { figure, table } from './format.js';

/** The source file of each line of a bundle, from the comments that esbuild leaves. */
function sourcesOf(file) {
  let source = '';
  return readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => (source = /^ *\/\/ (?:\.\.\/)*(\S+\/\S+\.[cm]?jsx?)$/.exec(line)?.[1] ?? source));
}

function describe({ functionName, lineNumber }, url, file, sources) {
  const name = functionName || '(anonymous)';
  const isBundled = url.endsWith(basename(file));
  const source = isBundled ? (sources[lineNumber] ?? '') : url;
  const [, path, inPackage] = /.*node_modules\/(((?:@[^/]+\/)?[^/]+).*)/.exec(source) ?? [];
  if (!isBundled && !inPackage) return { owner: 'the runtime', name: `${name} ${url}`.trim() };
  const owner = inPackage ?? (source.startsWith('dist/') ? 'redux-ahead' : 'the benchmark');
  return { owner, name: `${name} ${(isBundled ? inPackage : path) ?? source}:${lineNumber + 1}` };
}

/** Self time by package and by function, in a profile of `count` repeats of the bundle `file` and what it imports. */
export function profileTables(profile, count, file) {
  const sources = sourcesOf(file);
  // An inlined function has its script's id, but may lack its URL.
  const urls = new Map(
    profile.nodes
      .filter(({ callFrame }) => callFrame.url)
      .map(({ callFrame }) => [callFrame.scriptId, callFrame.url]),
  );
  const frames = profile.nodes
    .filter(({ callFrame }) => callFrame.functionName !== '(idle)')
    .map(({ callFrame, hitCount = 0 }) => ({
      ...describe(callFrame, urls.get(callFrame.scriptId) ?? '', file, sources),
      hitCount,
    }));
  const total = frames.reduce((sum, { hitCount }) => sum + hitCount, 0);
  const hitLength = (profile.endTime - profile.startTime) / profile.samples.length;

  function top(field, title, length) {
    const hits = new Map();
    for (const frame of frames) hits.set(frame[field], (hits.get(frame[field]) ?? 0) + frame.hitCount);
    const rows = [...hits]
      .sort((a, b) => b[1] - a[1])
      .slice(0, length)
      .map(([name, own]) => [
        name,
        `${((100 * own) / total).toFixed(1)}%`,
        figure((own * hitLength) / count),
      ]);
    return table([title, 'Self time', 'µs each'], rows);
  }
  return [top('owner', 'Package', 10), top('name', 'Function', 40)];
}
