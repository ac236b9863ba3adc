// The atlas's database: the world-countries package.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Country as Source } from 'world-countries';
import type { Country, CountryPage, CountrySummary, Favourite, Language, Region } from '../types';
import { drawOutline } from './outline';

const require = createRequire(import.meta.url);

export const dataFolder = join(dirname(require.resolve('world-countries')), 'data');

const all = (require('world-countries') as Source[]).toSorted((a, b) =>
  a.name.common.localeCompare(b.name.common, 'en'),
);
const byCode = new Map(all.flatMap((source) => [source.cca3, source.cca2].map((code) => [code, source])));

const slugOf = (name: string) => name.toLowerCase();
const largestOf = (sources: Source[], count: number) =>
  sources.toSorted((a, b) => b.area - a.area).slice(0, count);

const summaryOf = ({ cca3, name, capital }: Source): CountrySummary => ({
  code: cca3,
  name: name.common,
  capital: capital.join(', '),
});

export const regions: Region[] = [...new Set(all.map(({ region }) => region))].sort().map((name) => {
  const members = all.filter(({ region }) => region === name);
  return {
    slug: slugOf(name),
    name,
    count: members.length,
    area: Math.round(members.reduce((sum, { area }) => sum + Math.max(area, 0), 0)),
    largest: largestOf(members, 5).map(({ cca3 }) => cca3),
  };
});

export const languages: Language[] = [...new Set(all.flatMap((source) => Object.values(source.languages)))]
  .map((name) => {
    const members = all.filter((source) => Object.values(source.languages).includes(name));
    return { name, count: members.length, largest: largestOf(members, 4).map(summaryOf) };
  })
  .sort((a, b) => b.count - a.count)
  .slice(0, 12);

export const summariesOf = (codes: string[]) => all.filter(({ cca3 }) => codes.includes(cca3)).map(summaryOf);

export const favouritesOf = (codes: string[]) =>
  summariesOf(codes).map((summary): Favourite => ({ ...summary, kind: 'favourite' }));

export const countriesIn = (slug: string) =>
  all.filter(({ region }) => slugOf(region) === slug).map(summaryOf);

const PAGE_SIZE = 36;

const index = all.flatMap(({ name }, start) =>
  start % PAGE_SIZE ? [] : { start, letters: name.common.slice(0, 2) },
);

/** The page that has the country at this position. */
export function countriesFrom(position: number): CountryPage {
  const start = position - (position % PAGE_SIZE);
  const end = start + PAGE_SIZE;
  return {
    countries: all.slice(start, end).map(summaryOf),
    total: all.length,
    previous: start > 0 ? start - PAGE_SIZE : null,
    next: end < all.length ? end : null,
    index,
  };
}

const withoutAccents = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const searchable = all.map(summaryOf).map((summary) => ({
  summary,
  words: withoutAccents(`${summary.name}\n${summary.capital}`),
}));

/** By name or capital, the earliest matches first. */
export function searchCountries(text: string): CountrySummary[] {
  const wanted = withoutAccents(text);
  return searchable
    .filter(({ words }) => words.includes(wanted))
    .sort((a, b) => a.words.indexOf(wanted) - b.words.indexOf(wanted))
    .map(({ summary }) => summary);
}

const drawn = new Map<Source, Country>();

/** By its code of two or three letters, in either case. */
export function findCountry(code: string): Country | undefined {
  const source = byCode.get(code.toUpperCase());
  if (!source) return undefined;
  const country = drawn.get(source) ?? {
    ...summaryOf(source),
    officialName: source.name.official,
    region: { slug: slugOf(source.region), name: source.region },
    subregion: source.subregion,
    area: source.area > 0 ? source.area : null,
    languages: Object.values(source.languages),
    currencies: Object.values(source.currencies).map(({ name }) => name),
    borders: source.borders,
    outline: drawOutline(join(dataFolder, `${source.cca3.toLowerCase()}.geo.json`)),
  };
  drawn.set(source, country);
  return country;
}
