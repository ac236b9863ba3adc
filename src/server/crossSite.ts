// Whether another site has made the visitor's browser send a request. Only browsers matter here, since only they add
// the visitor's cookies by themselves, and no page can forge these headers in one.

function urlOf(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

/** The hosts that the visitor may have asked for. A proxy that changes `Host` gives the first in one of two headers. */
function ownHostsOf({ url, headers }: Request): (string | null | undefined)[] {
  const forwarded = /(?:^|;)\s*host="?([^";]+)/i.exec(headers.get('Forwarded')?.split(',')[0] ?? '');
  return [
    urlOf(url)?.host,
    headers.get('Host'),
    headers.get('X-Forwarded-Host')?.split(',')[0]?.trim(),
    forwarded?.[1],
  ];
}

/** A sibling subdomain counts as another site. A request that names no source is from no browser, so it passes. */
export function isCrossSite(request: Request): boolean {
  const { headers } = request;
  // Browsers send this over HTTPS and to localhost. It holds behind any proxy.
  const site = headers.get('Sec-Fetch-Site');
  if (site) return site !== 'same-origin' && site !== 'none';
  const named = headers.get('Origin') ?? headers.get('Referer');
  if (named === null) return false;
  const source = urlOf(named);
  if (!source?.host) return true;
  const isDowngrade = source.protocol !== 'https:' && request.url.startsWith('https:');
  return (
    isDowngrade ||
    !ownHostsOf(request).some((host) => host && urlOf(`${source.protocol}//${host}`)?.host === source.host)
  );
}
