// Vite's module scripts wait for the end of the document, which on a streamed page is too late.
import { parse } from 'parse5';
import type { DefaultTreeAdapterTypes as Tree, Token } from 'parse5';
import { attributeOf, descendantsOf, isElement } from '../server/template';

interface Script {
  src: string | undefined;
  code: string;
  place: Token.Location;
}

/** Vite gives its own styles and links the nonce of this tag, which `createHandler` fills in. */
const NONCE_META = '<meta property="csp-nonce">';

function readPage(html: string, base: string): { scripts: Script[]; elements: Tree.Element[] } {
  const isLocal = (src: string): boolean => src.startsWith(base) && !src.startsWith('//', base.length - 1);
  const elements = descendantsOf(parse(html, { sourceCodeLocationInfo: true })).filter(isElement);
  const scripts = elements.flatMap((element): Script[] => {
    const place = element.sourceCodeLocation;
    const src = attributeOf(element, 'src');
    const isModule = element.tagName === 'script' && attributeOf(element, 'type') === 'module';
    if (!place || !isModule || (src !== undefined && !isLocal(src))) return [];
    return [{ src, code: html.slice(place.startTag?.endOffset, place.endTag?.startOffset), place }];
  });
  return { elements, scripts: scripts.sort((a, b) => a.place.startOffset - b.place.startOffset) };
}

/** The URLs of the module scripts that Vite serves. */
export const entriesOf = (html: string, base: string): string[] =>
  readPage(html, base).scripts.flatMap(({ src }) => src ?? []);

/** Leaves `inPlace` where each script was, and puts `atEnd` at the end of the body, which is sent with the shell. */
function moveScripts(
  html: string,
  { scripts, elements }: ReturnType<typeof readPage>,
  inPlace: (script: Script) => string,
  atEnd: string,
): string {
  const hasMeta = elements.some((element) => attributeOf(element, 'property') === 'csp-nonce');
  const body = elements.find(({ tagName }) => tagName === 'body');
  const end = body?.sourceCodeLocation?.endTag?.startOffset ?? html.length;
  const edits = [
    ...scripts.map((script, index) => ({
      ...script.place,
      text: (index || hasMeta ? '' : NONCE_META) + inPlace(script),
    })),
    { startOffset: end, endOffset: end, text: atEnd },
  ];
  return edits
    .sort((a, b) => b.startOffset - a.startOffset)
    .reduce((page, edit) => page.slice(0, edit.startOffset) + edit.text + page.slice(edit.endOffset), html);
}

/** For the build. The head starts the download, and the script runs as soon as it and the shell are both there. */
export function withEarlyEntry(html: string, base: string): string {
  const page = readPage(html, base);
  const scripts = page.scripts.filter(({ src }) => src);
  const sourceOf = ({ place }: Script): string => html.slice(place.startOffset, place.endOffset);
  const preload = ({ src = '' }: Script): string =>
    `<link rel="modulepreload" crossorigin href="${src.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}">`;
  const early = scripts.map((script) => sourceOf(script).replace(/^<script( async)?/, '<script async'));
  return moveScripts(html, { ...page, scripts }, preload, early.join(''));
}

/**
 * For the development server. `async` scripts run in any order, but React Refresh must come before React. So all of
 * them become one, which runs them in turn.
 */
export function withOneEarlyScript(html: string, base: string): string {
  const page = readPage(html, base);
  const steps = page.scripts.map(({ src, code }) =>
    src ? `await import(${JSON.stringify(src).replaceAll('<', '\\x3c')})` : code,
  );
  return moveScripts(html, page, () => '', `<script async type="module">${steps.join('\n;')}</script>`);
}
