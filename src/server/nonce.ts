import type { HandlerOptions } from './handlerOptions';

export function nonceOf({ nonce }: HandlerOptions, request: Request): string | undefined {
  const value = nonce?.(request);
  if (value && !/^[\w+/=-]+$/.test(value)) {
    throw new TypeError('redux-ahead: a nonce must be base64. Use crypto.randomUUID().');
  }
  return value;
}

/** A browser goes by the first of these that a policy has. */
const STYLE_DIRECTIVES = ['style-src-elem', 'style-src', 'default-src'];

/** Whether the response's content security policy lets a `<style>` through by this nonce, and in no other way. */
export function allowsStylesBy(nonce: string, headers: Headers): boolean {
  const policies = headers.get('Content-Security-Policy')?.split(',') ?? [];
  return policies.some((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
    const sources = STYLE_DIRECTIVES.map((wanted) =>
      directives.find(([name]) => name?.toLowerCase() === wanted),
    );
    const allowed = sources.find(Boolean) ?? [];
    return allowed.includes(`'nonce-${nonce}'`) && !allowed.some((source) => /^'sha\d+-/i.test(source));
  });
}
