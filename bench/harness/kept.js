// Each part's latest figures, so that one part can run again and the docs still be written from all.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, ROOT } from './paths.js';

const FULL = join(CACHE, 'figures.json');
/** Those of `--quick` and `--only` are kept apart, so that they never replace a full run's. */
const PARTIAL = join(CACHE, 'partial.json');

const read = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {});

/** A hash of the code in `dist/`, which a rebuild of the same source leaves as it is. */
export function hashOfBuild() {
  const dist = join(ROOT, 'dist');
  const hash = createHash('sha256');
  const files = readdirSync(dist, { recursive: true }).filter((file) => /\.m?js$/.test(file));
  for (const file of files.sort()) hash.update(file).update(readFileSync(join(dist, file)));
  return hash.digest('hex');
}

export function keep(part, figures, build, { quick, only }) {
  const file = quick || only ? PARTIAL : FULL;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(file, JSON.stringify({ ...read(file), [part]: { build, figures } }));
}

/** The figures of `parts`, by part. It throws if one has had no full run against the present build. */
export function keptFigures(parts) {
  const kept = read(FULL);
  const build = hashOfBuild();
  const missing = parts.filter((part) => kept[part]?.build !== build);
  if (missing.length) {
    throw new Error(
      `--write needs a full run of every part against the present dist/. Name these too: ${missing.join(' ')}`,
    );
  }
  return Object.fromEntries(parts.map((part) => [part, kept[part].figures]));
}
