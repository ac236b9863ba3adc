// The template and React's head tags are read by an HTML parser, so that text is never taken for markup.
import { html as spec, parse, parseFragment } from 'parse5';
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';

/** HTML, cut wherever a nonce attribute goes. */
type Nonced = string[];

/** The template, cut where things are inserted. */
export interface Template {
  /** Up to the end of the head. A part with `names` gives way to a tag of the page that has one of them. */
  head: { html: Nonced; names?: string[] }[];
  /** From there to the page. */
  beforePage: Nonced;
  /** From the page to the end of the body, where streamed content goes. */
  afterPage: Nonced;
  end: Nonced;
}

const MARKER = '<!--app-->';
/** Other spellings, and those of Vite's guides. They count only in a template that lacks ours. */
const OTHER_MARKERS = ['app', 'ssr-outlet', 'app-html'];
const TAKES_NONCE = ['script', 'style', 'link'];
const WITH_PLACES = { sourceCodeLocationInfo: true };

const isElement = (node: Tree.Node): node is Tree.Element => 'tagName' in node;

const attributeOf = ({ attrs }: Tree.Element, name: string): string | undefined =>
  attrs.find((attribute) => attribute.name === name)?.value;

function childOf(parent: Tree.ParentNode | undefined, tagName: string): Tree.Element | undefined {
  return parent?.childNodes.filter(isElement).find((child) => child.tagName === tagName);
}

function descendantsOf(root: Tree.ParentNode): Tree.Node[] {
  const nodes: Tree.Node[] = [root];
  for (const node of nodes) {
    if ('content' in node) nodes.push(node.content);
    if ('childNodes' in node) for (const child of node.childNodes) nodes.push(child);
  }
  return nodes;
}

/** What a tag of the head is about, if a page should have only one such tag. */
function namesOf(element: Tree.Element): string[] {
  const lowered = (name: string): string => attributeOf(element, name)?.toLowerCase() ?? '';
  if (element.tagName === 'title') return ['title'];
  if (element.tagName === 'link') {
    return lowered('rel').split(/\s+/).includes('canonical') ? ['canonical'] : [];
  }
  if (element.tagName !== 'meta') return [];
  return [lowered('name'), lowered('property')].filter(Boolean).map((name) => `meta ${name}`);
}

/** Where a nonce attribute goes in the start tag of `element`, unless it has one. */
function nonceSlotOf(element: Tree.Element): number[] {
  const start = element.sourceCodeLocation?.startOffset;
  const hasOwn = attributeOf(element, 'nonce') !== undefined;
  return start === undefined || hasOwn ? [] : [start + `<${element.tagName}`.length];
}

function nonceSlotsIn(root: Tree.ParentNode, source: string): number[] {
  return descendantsOf(root)
    .filter(isElement)
    .flatMap((element) => {
      if (TAKES_NONCE.includes(element.tagName)) return nonceSlotOf(element);
      // It is text to a browser that runs scripts, and markup to one that does not.
      const isNoscript = element.tagName === 'noscript' && element.namespaceURI === spec.NS.HTML;
      const place = isNoscript && element.childNodes[0]?.sourceCodeLocation;
      if (!place) return [];
      const inner = source.slice(place.startOffset, place.endOffset);
      return nonceSlotsIn(parseFragment(inner, WITH_PLACES), inner).map((slot) => place.startOffset + slot);
    })
    .sort((a, b) => a - b);
}

function cut(html: string, slots: number[], from = 0, to = html.length): Nonced {
  const starts = [from, ...slots.filter((slot) => slot > from && slot < to)];
  return starts.map((start, index) => html.slice(start, starts[index + 1] ?? to));
}

function findMarker(html: string): { startOffset: number; endOffset: number } {
  const comments = descendantsOf(parse(html, WITH_PLACES)).filter(
    (node): node is Tree.CommentNode => node.nodeName === '#comment',
  );
  const exact = comments.filter(({ data }) => `<!--${data}-->` === MARKER);
  const markers = exact.length ? exact : comments.filter(({ data }) => OTHER_MARKERS.includes(data.trim()));
  const place = markers.length === 1 && markers[0]?.sourceCodeLocation;
  if (place) return place;
  throw new TypeError(
    `redux-ahead: template must be HTML with exactly one ${MARKER}, and has ${markers.length}. Put it where the page goes: <div id="root">${MARKER}</div>.`,
  );
}

export function parseTemplate(template: unknown): Template {
  const html = typeof template === 'string' ? template : '';
  // A browser drops a byte order mark as it decodes. To the parser it would be text, which begins the body.
  const unmarked = html.replace(/^\uFEFF/, ' ');
  const { startOffset: pageStart, endOffset: pageEnd } = findMarker(unmarked);
  // With an element in the marker's place, the head and the body end where they will with the page.
  const source = unmarked.slice(0, pageStart) + '<br>'.padEnd(pageEnd - pageStart) + unmarked.slice(pageEnd);
  const document = parse(source, WITH_PLACES);
  const root = childOf(document, 'html');
  const head = childOf(root, 'head');
  const slots = nonceSlotsIn(document, source);

  const tags = (head?.childNodes ?? []).filter(isElement).flatMap((element) => {
    const place = element.sourceCodeLocation;
    return place && place.endOffset <= pageStart ? { ...place, names: namesOf(element) } : [];
  });
  // Each of these tags may be left out, and the head may end before its end tag.
  const headEnds = [
    Number(unmarked !== html),
    document.childNodes.find(({ nodeName }) => nodeName === '#documentType')?.sourceCodeLocation?.endOffset,
    root?.sourceCodeLocation?.startTag?.endOffset,
    head?.sourceCodeLocation?.startTag?.endOffset,
    head?.sourceCodeLocation?.endTag?.startOffset,
    tags[tags.length - 1]?.endOffset,
  ];
  const headEnd = Math.max(...headEnds.map((offset = 0) => (offset <= pageStart ? offset : 0)));
  const bodyEndTag = childOf(root, 'body')?.sourceCodeLocation?.endTag?.startOffset ?? 0;
  const bodyEnd = bodyEndTag >= pageEnd ? bodyEndTag : html.length;

  const parts: Template['head'] = [];
  let at = 0;
  for (const { startOffset, endOffset, names } of tags.filter((tag) => tag.names.length)) {
    parts.push({ html: cut(html, slots, at, startOffset) });
    parts.push({ html: cut(html, slots, startOffset, endOffset), names });
    at = endOffset;
  }
  return {
    head: [...parts, { html: cut(html, slots, at, headEnd) }],
    beforePage: cut(html, slots, headEnd, pageStart),
    afterPage: cut(html, slots, pageEnd, bodyEnd),
    end: cut(html, slots, bodyEnd),
  };
}

export const nonceAttribute = (nonce: string | undefined): string => (nonce ? ` nonce="${nonce}"` : '');

/** Lets the template's own scripts and styles through the policy. */
export const withNonce = (html: Nonced, nonce: string | undefined): string =>
  html.join(nonceAttribute(nonce));

/** The template's head and then the page's tags. The template's title, named `<meta>` and canonical link are defaults. */
export function headWith({ head }: Template, pageTags: string, nonce: string | undefined): string {
  const elements = pageTags ? parseFragment(pageTags, WITH_PLACES).childNodes.filter(isElement) : [];
  const taken = new Set(elements.flatMap(namesOf));
  const kept = head.filter(({ names }) => !names?.some((name) => taken.has(name)));
  const styleSlots = elements.filter(({ tagName }) => tagName === 'style').flatMap(nonceSlotOf);
  return [...kept.map(({ html }) => html), cut(pageTags, styleSlots)]
    .map((html) => withNonce(html, nonce))
    .join('');
}
