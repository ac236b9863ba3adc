import type { Country, CountryPage, CountrySummary, Favourite, Language, Region, Visitor } from './types';

/** Milliseconds after which the server gives up a load, and either side a write or the saga's call. */
export const TIMEOUT = 5000;

/** Its `status` becomes the page's. */
class ApiError extends Error {
  override name = 'ApiError';
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

interface Options {
  signal?: AbortSignal;
}

/** On the server: where the API is, the visitor's cookies, and the headers that pass new ones on. */
interface Visit {
  origin?: string;
  cookie?: string | null;
  responseHeaders?: Headers;
}

/** The client of the JSON API. The server makes one per request. */
export function createApi({ origin = '', cookie, responseHeaders }: Visit = {}) {
  async function call<Result>(path: string, init: RequestInit): Promise<Result> {
    const headers = { ...init.headers, ...(cookie && { Cookie: cookie }) };
    const response = await fetch(`${origin}/api${path}`, { ...init, headers }).catch(() => {
      throw new ApiError('The atlas did not answer. Check your connection.', 503);
    });
    if (responseHeaders)
      for (const each of response.headers.getSetCookie()) responseHeaders.append('Set-Cookie', each);
    if (response.ok) return (await response.json()) as Result;
    // A proxy answers with a page of its own.
    const isPage = response.headers.get('Content-Type')?.includes('html');
    throw new ApiError(isPage ? 'The atlas has a fault.' : await response.text(), response.status);
  }

  const get = <Result>(path: string, { signal }: Options = {}) => call<Result>(path, { signal });

  const write = (method: 'PUT' | 'DELETE', path: string, body = {}) =>
    call<Visitor | null>(path, {
      method,
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT),
    });

  const list = (query: Record<string, string>, options?: Options) =>
    get<CountrySummary[]>(`/countries?${new URLSearchParams(query)}`, options);

  return {
    regions: (options?: Options) => get<Region[]>('/regions', options),
    region: (slug: string, options?: Options) => get<Region>(`/regions/${encodeURIComponent(slug)}`, options),
    country: (code: string, options?: Options) =>
      get<Country>(`/countries/${encodeURIComponent(code)}`, options),
    countries: (codes: string[], options?: Options) => list({ codes: codes.join() }, options),
    countriesIn: (region: string, options?: Options) => list({ region }, options),
    countriesFrom: (start: number, options?: Options) =>
      get<CountryPage>(`/countries?start=${start}`, options),
    search: (q: string, options?: Options) => list({ q }, options),
    languages: (options?: Options) => get<Language[]>('/languages', options),
    session: (options?: Options) => get<Visitor | null>('/session', options),
    favourites: (options?: Options) => get<Favourite[]>('/favourites', options),
    signIn: (name: string) => write('PUT', '/session', { name }),
    signOut: () => write('DELETE', '/session'),
    setFavourite: (code: string, isFavourite: boolean) =>
      write(isFavourite ? 'PUT' : 'DELETE', `/favourites/${code}`),
  };
}

export type Api = ReturnType<typeof createApi>;
