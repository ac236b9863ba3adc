import { redirect, replace } from 'react-router';
import { defineEntity, defineInfiniteLoader, defineLoader, localPath } from 'redux-ahead';
import type { Favourite } from './types';
import { allCountriesUrl, countryUrl, regionUrl, searchUrl, signInUrl } from './urls';

/** The same for every visitor, so servers may keep it for a minute. */
const shared = { ttl: 60_000 };

export const regions = defineLoader({
  key: 'regions',
  shared,
  promise: ({ helpers, signal }) => helpers.api.regions({ signal }),
});

export const region = defineLoader({
  key: 'region',
  args: regionUrl.read,
  shared,
  promise: ({ args, helpers, signal }) => helpers.api.region(args.slug, { signal }),
});

export const countries = defineLoader({
  key: 'countries',
  args: regionUrl.read,
  shared,
  promise: ({ args, helpers, signal }) => helpers.api.countriesIn(args.slug, { signal }),
});

/** The API also knows "fr" and "fra", but the page has one address. For those, the args have the rest of the URL too. */
export const country = defineLoader({
  key: 'country',
  args(url) {
    const { code } = countryUrl.read(url);
    const { pathname, search, hash } = url.location;
    const rest = pathname.replace(/^\/[^/]+\/[^/]+/, '') + search + hash;
    return { code, rest: /^[A-Z]{3}$/.test(code) ? '' : rest };
  },
  shared,
  async promise({ args: { code, rest }, helpers, signal }) {
    const found = await helpers.api.country(code, { signal });
    return found.code === code ? found : redirect(countryUrl.href(found) + rest, 301);
  },
});

export const neighbours = defineLoader({
  key: 'neighbours',
  needs: { country },
  wait: 'never',
  shared,
  promise: ({ needs, helpers, signal }) =>
    needs.country.borders.length ? helpers.api.countries(needs.country.borders, { signal }) : [],
});

export const allCountries = defineInfiniteLoader({
  key: 'allCountries',
  args: allCountriesUrl.read,
  shared,
  first: ({ start }) => start,
  promise: ({ cursor, helpers, signal }) => helpers.api.countriesFrom(cursor, { signal }),
  next: (page) => page.next,
  previous: (page) => page.previous,
});

export const search = defineLoader({
  key: 'search',
  args: (url) => searchUrl.read(url).q?.trim() ?? '',
  promise: async ({ args, helpers, signal }) => ({
    text: args,
    matches: args ? await helpers.api.search(args, { signal }) : [],
  }),
});

/** The maps are worth showing even if this fails. */
export const session = defineLoader({
  key: 'session',
  optional: true,
  tags: ['visitor'],
  promise: ({ helpers, signal }) => helpers.api.session({ signal }),
  identity: (visitor) => visitor?.name,
});

/** It asks the API, and not `session`, because the cookie may have gone since that was loaded. */
export const signedIn = defineLoader({
  key: 'signedIn',
  guard: true,
  tags: ['visitor'],
  promise: async ({ helpers, signal }) =>
    (await helpers.api.session({ signal })) ? true : redirect(signInUrl.href()),
});

/** It is also what sends the visitor on once they have signed in. */
export const signedOut = defineLoader({
  key: 'signedOut',
  guard: true,
  needs: { session },
  args: (url) => localPath(signInUrl.read(url).next, '/favourites'),
  promise: ({ needs, args }) => (needs.session ? replace(args) : true),
});

/** Both `session` and `favourites` hold these. */
export const favourite = defineEntity({
  key: 'favourite',
  is: (value): value is Favourite => 'kind' in value && value.kind === 'favourite',
  id: ({ code }) => code,
});

export const favourites = defineLoader({
  key: 'favourites',
  tags: ['visitor'],
  promise: ({ helpers, signal }) => helpers.api.favourites({ signal }),
});
