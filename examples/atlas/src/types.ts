// What the JSON API sends.

export interface CountrySummary {
  code: string;
  name: string;
  capital: string;
}

export interface CountryPage {
  countries: CountrySummary[];
  total: number;
  /** Where the pages on either side start. */
  previous: number | null;
  next: number | null;
  /** Where each page starts, with the first letters of its first country. */
  index: { start: number; letters: string }[];
}

export interface Country extends CountrySummary {
  officialName: string;
  region: Pick<Region, 'slug' | 'name'>;
  subregion: string;
  /** Square kilometres. */
  area: number | null;
  languages: string[];
  currencies: string[];
  borders: string[];
  outline: Outline | null;
}

export interface Outline {
  viewBox: string;
  path: string;
}

export interface Region {
  slug: string;
  name: string;
  count: number;
  area: number;
  /** The codes of its largest countries. */
  largest: string[];
}

export interface Language {
  name: string;
  count: number;
  largest: CountrySummary[];
}

export interface Favourite extends CountrySummary {
  kind: 'favourite';
}

export interface Visitor {
  name: string;
  favourites: Favourite[];
}
