// The template is read by an HTML parser, so that text is never taken for markup.
import { html as spec, parse, parseFragment } from 'parse5';
import type { DefaultTreeAdapterTypes as Tree, Token } from 'parse5';
import { subjectsOf } from '../react/headTags';
import type { TemplateTag } from '../react/headTags';

/** HTML, cut wherever a nonce attribute goes. */
type Nonced = string[];

/** A tag that gives way to one of the page's with any of its `subjects`. */
interface Default {
  subjects: string[];
  tag: TemplateTag;
}

export type Parts = ({ html: Nonced } & Partial<Default>)[];

/** The template, cut where things are inserted. */
export interface Template {
  /** Up to the end of the head. */
  head: Parts;
  /** From there to the page. */
  beforePage: Parts;
  /** From the page to the end of the body, where streamed content goes. */
  afterPage: Nonced;
  end: Nonced;
}

const MARKER = '<!--app-->';
/** Other spellings, and those of Vite's guides. They count only in a template that lacks ours. */
const OTHER_MARKERS = ['app', 'ssr-outlet', 'app-html'];
const TAKES_NONCE = ['script', 'style', 'link'];
const WITH_PLACES = { sourceCodeLocationInfo: true };

type Tag = Pick<Tree.Element, 'tagName' | 'attrs'>;

export const isElement = (node: Tree.Node): node is Tree.Element => 'tagName' in node;

export const attributeOf = ({ attrs }: Tag, name: string): string | undefined =>
  attrs.find((attribute) => attribute.name === name)?.value;

/** Vite reads the nonce from that `<meta>`, for the tags that it adds in the browser. */
const takesNonce = (tag: Tag): boolean =>
  TAKES_NONCE.includes(tag.tagName) ||
  (tag.tagName === 'meta' && attributeOf(tag, 'property') === 'csp-nonce');

function childOf(parent: Tree.ParentNode | undefined, tagName: string): Tree.Element | undefined {
  return parent?.childNodes.filter(isElement).find((child) => child.tagName === tagName);
}

export function descendantsOf(root: Tree.ParentNode): Tree.Node[] {
  const nodes: Tree.Node[] = [root];
  for (const node of nodes) {
    if ('content' in node) nodes.push(node.content);
    if ('childNodes' in node) for (const child of node.childNodes) nodes.push(child);
  }
  return nodes;
}

export const subjectsOfTag = (tag: Tag): string[] =>
  subjectsOf(tag.tagName, (name) => attributeOf(tag, name));

function defaultOf(element: Tree.Element): Default {
  const { tagName, attrs, childNodes } = element;
  const text = childNodes.map((node) => ('value' in node ? node.value : '')).join('');
  return { subjects: subjectsOfTag(element), tag: { tagName, attrs, text } };
}

/** Where a nonce attribute goes in the tag that begins at `start`, unless it has one. */
export function nonceSlotOf(tag: Tag, start: number | undefined): number[] {
  const hasOwn = attributeOf(tag, 'nonce') !== undefined;
  return start === undefined || hasOwn ? [] : [start + `<${tag.tagName}`.length];
}

function nonceSlotsIn(root: Tree.ParentNode, source: string): number[] {
  return descendantsOf(root)
    .filter(isElement)
    .flatMap((element) => {
      if (takesNonce(element)) {
        return nonceSlotOf(element, element.sourceCodeLocation?.startOffset);
      }
      // It is text to a browser that runs scripts, and markup to one that does not.
      const isNoscript = element.tagName === 'noscript' && element.namespaceURI === spec.NS.HTML;
      const place = isNoscript && element.childNodes[0]?.sourceCodeLocation;
      if (!place) return [];
      const inner = source.slice(place.startOffset, place.endOffset);
      return nonceSlotsIn(parseFragment(inner, WITH_PLACES), inner).map((slot) => place.startOffset + slot);
    })
    .sort((a, b) => a - b);
}

export function cut(html: string, slots: number[], from = 0, to = html.length): Nonced {
  const starts = [from, ...slots.filter((slot) => slot > from && slot < to)];
  return starts.map((start, index) => html.slice(start, starts[index + 1] ?? to));
}

function findMarker(html: string, name: string): { startOffset: number; endOffset: number } {
  const comments = descendantsOf(parse(html, WITH_PLACES)).filter(
    (node): node is Tree.CommentNode => node.nodeName === '#comment',
  );
  const exact = comments.filter(({ data }) => `<!--${data}-->` === MARKER);
  const markers = exact.length ? exact : comments.filter(({ data }) => OTHER_MARKERS.includes(data.trim()));
  const [marker] = markers;
  const place = marker?.sourceCodeLocation;
  if (!place || markers.length > 1) {
    throw new TypeError(
      `redux-ahead: ${name} must be HTML with exactly one ${MARKER}, and has ${markers.length}. Put it where the page goes: <div id="root">${MARKER}</div>.`,
    );
  }
  // A formatter puts the marker on a line of its own, and React would fail to hydrate that white space.
  const { parentNode } = marker;
  const { startTag, endTag } = (parentNode && isElement(parentNode) && parentNode.sourceCodeLocation) || {};
  if (!startTag || !endTag) return place;
  const around =
    html.slice(startTag.endOffset, place.startOffset) + html.slice(place.endOffset, endTag.startOffset);
  return around.trim() ? place : { startOffset: startTag.endOffset, endOffset: endTag.startOffset };
}

/** `name` is what an error calls it. */
export function parseTemplate(html: string, name = 'template'): Template {
  // A browser drops a byte order mark as it decodes. To the parser it would be text, which begins the body.
  const unmarked = html.replace(/^\uFEFF/, ' ');
  const { startOffset: pageStart, endOffset: pageEnd } = findMarker(unmarked, name);
  // With an element in the marker's place, the head and the body end where they will with the page.
  const source = unmarked.slice(0, pageStart) + '<br>'.padEnd(pageEnd - pageStart) + unmarked.slice(pageEnd);
  const document = parse(source, WITH_PLACES);
  const root = childOf(document, 'html');
  const head = childOf(root, 'head');
  const body = childOf(root, 'body');
  const slots = nonceSlotsIn(document, source);

  const tagsIn = (parent: Tree.Element | undefined): (Token.Location & Default)[] =>
    (parent?.childNodes ?? []).filter(isElement).flatMap((element) => {
      const place = element.sourceCodeLocation;
      return place && place.endOffset <= pageStart ? { ...place, ...defaultOf(element) } : [];
    });
  // Each of these tags may be left out, and the head may end before its end tag.
  const headEnds = [
    Number(unmarked !== html),
    document.childNodes.find(({ nodeName }) => nodeName === '#documentType')?.sourceCodeLocation?.endOffset,
    root?.sourceCodeLocation?.startTag?.endOffset,
    head?.sourceCodeLocation?.startTag?.endOffset,
    head?.sourceCodeLocation?.endTag?.startOffset,
    tagsIn(head).pop()?.endOffset,
  ];
  const headEnd = Math.max(...headEnds.map((offset = 0) => (offset <= pageStart ? offset : 0)));
  const bodyEndTag = body?.sourceCodeLocation?.endTag?.startOffset ?? 0;
  const bodyEnd = bodyEndTag >= pageEnd ? bodyEndTag : html.length;

  const partsOf = (parent: Tree.Element | undefined, from: number, to: number): Parts => {
    const parts: Parts = [];
    for (const { startOffset, endOffset, subjects, tag } of tagsIn(parent).filter(
      (each) => each.subjects.length,
    )) {
      parts.push(
        { html: cut(html, slots, from, startOffset) },
        { html: cut(html, slots, startOffset, endOffset), subjects, tag },
      );
      from = endOffset;
    }
    return [...parts, { html: cut(html, slots, from, to) }];
  };
  return {
    head: partsOf(head, 0, headEnd),
    // Something like a tracking pixel ends the head early, which puts the rest of its tags in the body.
    beforePage: partsOf(body, headEnd, pageStart),
    afterPage: cut(html, slots, pageEnd, bodyEnd),
    end: cut(html, slots, bodyEnd),
  };
}

export const escapeAttribute = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('"', '&quot;');

export const nonceAttribute = (nonce: string | undefined): string => (nonce ? ` nonce="${nonce}"` : '');

/** Lets the template's own scripts and styles through the policy. */
export const withNonce = (html: Nonced, nonce: string | undefined): string =>
  html.join(nonceAttribute(nonce));
