import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { URL_SHAPES, urlOf } from '../../__tests__/fixtures/urlShapes.mjs';
import { production } from '../harness/bundle.js';
import { BENCH, CACHE } from '../harness/paths.js';
import { interleave, summarize } from '../harness/sample.js';
import { figure, table } from '../report/format.js';

/** What each of our servers is compared with. */
const BASES = {
  createHandler: 'React Router alone',
  connectRoutes: 'React Router alone, a handler per request',
};
const URLS = {
  'a short URL': '/x/1',
  ...Object.fromEntries(Object.keys(URL_SHAPES).map((shape) => [shape, urlOf(shape, 16_000)])),
};

export const title = 'URLs of 16 kB';

async function loadServers() {
  const outfile = join(CACHE, 'server/urls.cjs');
  await build({ ...production(BENCH), entryPoints: ['harness/urlServers.jsx'], platform: 'node', outfile });
  return createRequire(import.meta.url)(outfile).servers;
}

async function timeOf(serve, url) {
  const start = performance.now();
  const response = await serve(new Request(`http://localhost${url}`));
  await response.text();
  return { time: performance.now() - start, status: response.status };
}

export async function measure(_contenders, { quick }) {
  const servers = await loadServers();
  const figures = {};
  // React Router logs a URL that is malformed or that no boundary shows, with the whole of it.
  const { warn, error } = console;
  console.warn = console.error = () => {};
  for (const [shape, url] of Object.entries(URLS)) {
    const samples = await interleave(Object.values(servers), quick ? 9 : 51, (serve) => timeOf(serve, url));
    if (new Set(samples.flat().map(({ status }) => status)).size > 1) {
      throw new Error(`The servers give different statuses for ${shape}.`);
    }
    figures[shape] = Object.fromEntries(
      Object.keys(servers).map((name, at) => [name, summarize(samples[at].map(({ time }) => time)).median]),
    );
  }
  Object.assign(console, { warn, error });
  return figures;
}

export function report(figures) {
  const { 'a short URL': short, ...long } = figures;
  const rows = Object.keys(short).map((name) => {
    const worstBy = (measureOf) =>
      Object.entries(long).sort(([, a], [, b]) => measureOf(b) - measureOf(a))[0];
    const ratioOf = (times) => times[name] / times[BASES[name]];
    const [slowest, times] = worstBy((each) => each[name]);
    const [furthest, ratios] = worstBy(ratioOf);
    return [
      name,
      figure(short[name]),
      `${figure(times[name])}: ${slowest}`,
      name in BASES ? `${figure(ratioOf(ratios))}×: ${furthest}` : '',
    ];
  });
  return {
    blocks: [
      `Milliseconds from \`Request\` to the last byte, at 200 routes with nothing to load, for URLs in ${Object.keys(long).length} shapes. Each ratio is to the row above it, on the same URL.`,
      table(['Server', 'A short URL', 'Slowest shape', 'Worst ratio'], rows),
    ],
    targets: [],
    wins: [],
  };
}
