// The URLs that have params or a query. Routes, loaders and links all get them from here.
import { defineUrl } from 'redux-ahead';
import * as z from 'zod/mini';

export const regionUrl = defineUrl('/regions/:slug');

export const countryUrl = defineUrl('/countries/:code');

export const allCountriesUrl = defineUrl('/countries', {
  search: z.object({ start: z._default(z.catch(z.int().check(z.gte(0), z.lte(999)), 0), 0) }),
});

/** It has no params, so it can be read on every page. */
export const searchUrl = defineUrl('/search', { search: z.object({ q: z.optional(z.string()) }) });

export const signInUrl = defineUrl('/sign-in', { search: z.object({ next: z.optional(z.string()) }) });
