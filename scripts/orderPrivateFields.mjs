// A field's place in privateFields.json decides its short name, and some orders compress better than others.
// This swaps pairs for five minutes and keeps the swaps that help. Run it after `npm run build`, and then build again.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { transform } from 'esbuild';
import { bundleOf, SAMPLE } from './sizeBundles.mjs';
import { shortNameOf } from './shortenPrivateFields.mjs';

const LIST = new URL('privateFields.json', import.meta.url);
const fields = JSON.parse(readFileSync(LIST, 'utf8'));
const names = fields.map((_, index) => shortNameOf(index));

/** A bundle's code and the numbers of its fields, by turns. */
async function partsOf(exported) {
  const { code } = await transform((await bundleOf(exported)).code, {
    minifyWhitespace: true,
    mangleProps: new RegExp(`^(${names.join('|').replace('$', '\\$')})$`),
    mangleCache: Object.fromEntries(names.map((name, index) => [name, `FIELD${index}FIELD`])),
  });
  return code.split(/FIELD(\d+)FIELD/);
}

const [usual, whole] = [await partsOf(SAMPLE), await partsOf('*')];
const places = fields.map((_, index) => index);

function sizeOf(parts) {
  const text = parts.map((part, at) => (at % 2 ? names[places[part]] : part)).join('');
  return gzipSync(text.replace(/([{,])(\w+):\2(?=[,}])/g, '$1$2'), { level: 9 }).length;
}

const sizeNow = () => sizeOf(usual) + sizeOf(whole);

const swap = (a, b) => ([places[a], places[b]] = [places[b], places[a]]);
const pick = () => Math.floor(Math.random() * fields.length);

const before = sizeNow();
let best = before;
for (const end = Date.now() + 300_000; Date.now() < end;) {
  const pair = [pick(), pick()];
  swap(...pair);
  const size = sizeNow();
  if (size <= best) best = size;
  else swap(...pair);
}

const ordered = places.map((_, place) => fields[places.indexOf(place)]);
writeFileSync(LIST, `${JSON.stringify(ordered, null, 2)}\n`);
console.log(`${before - best} bytes saved, in the README's sample and the whole entry together.`);
