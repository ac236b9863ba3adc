const MARKER = '<!--app-->';

/** The template, cut where things are inserted. */
export interface Template {
  /** Up to the end of the head. */
  head: string;
  /** From there to the page. */
  beforePage: string;
  /** From the page to the end of the body, where streamed content goes. */
  afterPage: string;
  end: string;
}

export function parseTemplate(html: unknown): Template {
  const [before, after, ...more] = typeof html === 'string' ? html.split(MARKER) : [];
  if (before === undefined || after === undefined || more.length) {
    throw new TypeError(
      `redux-ahead: template must be HTML with exactly one ${MARKER}. Put it where the page goes: <div id="root">${MARKER}</div>.`,
    );
  }
  const closing = before.search(/<\/head\s*>|<body[\s>]/i);
  const headEnd = closing < 0 ? (/^\s*<!doctype[^>]*>/i.exec(before)?.[0].length ?? 0) : closing;
  const bodyEnd = after.toLowerCase().lastIndexOf('</body');
  return {
    head: before.slice(0, headEnd),
    beforePage: before.slice(headEnd),
    afterPage: bodyEnd < 0 ? after : after.slice(0, bodyEnd),
    end: bodyEnd < 0 ? '' : after.slice(bodyEnd),
  };
}

export const nonceAttribute = (nonce: string | undefined): string => (nonce ? ` nonce="${nonce}"` : '');

/** Lets the template's own scripts and styles through the policy. What is inside them is left alone. */
export function withNonce(html: string, nonce: string | undefined): string {
  if (!nonce) return html;
  return html.replace(
    /<!--[^]*?-->|<(script|style)\b([^>]*)>([^]*?<\/\1\s*>)|<(link)\b([^>]*)>/gi,
    (
      whole: string,
      paired?: string,
      pairedAttributes?: string,
      rest = '',
      single?: string,
      singleAttributes?: string,
    ) => {
      const tag = paired ?? single;
      const attributes = pairedAttributes ?? singleAttributes ?? '';
      return !tag || /\snonce=/i.test(attributes)
        ? whole
        : `<${tag}${nonceAttribute(nonce)}${attributes}>${String(rest)}`;
    },
  );
}

const META = /<meta\b[^>]*?\s(?:name|property)=["']?([^"'\s>]+)[^>]*>/gi;

/** The template's title and named `<meta>` tags are defaults, which give way to the page's own. */
export function withoutOverridden(head: string, pageHead: string): string {
  if (!pageHead) return head;
  const names = new Set([...pageHead.matchAll(META)].map(([, name]) => name));
  const rest = head.replace(META, (tag: string, name: string) => (names.has(name) ? '' : tag));
  return /<title[\s>]/.test(pageHead) ? rest.replace(/<title[\s>][^]*?<\/title\s*>/i, '') : rest;
}
