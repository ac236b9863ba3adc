// The request that a browser with no script makes of a page's form.
import { NOTE } from '../app/workload.js';

const ENCODINGS = { 'multipart/form-data': FormData, 'application/x-www-form-urlencoded': URLSearchParams };

const attributeOf = (tag, name) =>
  new RegExp(` ${name}="([^"]*)"`, 'i').exec(tag)?.[1].replaceAll('&amp;', '&');

/** Reads the form in `document`, which is at `url`. Gives the `search` of its action, and the `init` of its request. */
export async function postOf(document, url, headers) {
  const [tag] = /<form[^>]*>/.exec(document) ?? [];
  if (!tag) throw new Error(`The page has no form: ${document.slice(0, 2000)}`);
  const { pathname, search } = new URL(attributeOf(tag, 'action') ?? '', url);
  if (pathname !== url.pathname) throw new Error(`The form of ${url.pathname} posts to ${pathname}`);
  const fields = new (ENCODINGS[attributeOf(tag, 'enctype')] ?? URLSearchParams)();
  fields.set('text', NOTE.text);
  const encoded = new Response(fields);
  const body = new Uint8Array(await encoded.arrayBuffer());
  return {
    search,
    init: {
      method: attributeOf(tag, 'method'),
      body,
      headers: {
        ...headers,
        'Content-Length': String(body.length),
        'Content-Type': encoded.headers.get('Content-Type'),
        Host: url.host,
        Origin: url.origin,
        'Sec-Fetch-Site': 'same-origin',
      },
    },
  };
}
