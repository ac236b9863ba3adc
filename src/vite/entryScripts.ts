// Vite's module scripts wait for the end of the document, which on a streamed page is too late.
import { parse } from 'parse5';
import type { DefaultTreeAdapterTypes as Tree, Token } from 'parse5';
import type { Logger } from 'vite';
import { attributeOf, descendantsOf, escapeAttribute, isElement } from '../server/template';

/** A script that waits for the end of the document, or would without `async`. */
interface Script {
  src: string | undefined;
  code: string;
  place: Token.Location;
  isModule: boolean;
  isAsync: boolean;
}

interface Page {
  html: string;
  elements: Tree.Element[];
  scripts: Script[];
}

/** Vite gives its own styles and links the nonce of this tag, which `createHandler` fills in. */
const NONCE_META = '<meta property="csp-nonce">';

function readPage(html: string): Page {
  const elements = descendantsOf(parse(html, { sourceCodeLocationInfo: true })).filter(isElement);
  const scripts = elements.flatMap((element): Script[] => {
    const has = (name: string): boolean => attributeOf(element, name) !== undefined;
    const place = element.sourceCodeLocation;
    const isModule = attributeOf(element, 'type') === 'module';
    if (!place || element.tagName !== 'script' || !(isModule || (has('defer') && has('src')))) return [];
    const code = html.slice(place.startTag?.endOffset, place.endTag?.startOffset);
    return [{ src: attributeOf(element, 'src'), code, place, isModule, isAsync: has('async') }];
  });
  return { html, elements, scripts: scripts.sort((a, b) => a.place.startOffset - b.place.startOffset) };
}

const isServedAt = (base: string, { isModule, src = base }: Script): boolean =>
  isModule && src.startsWith(base) && !src.startsWith('//', base.length - 1);

/** The URLs of the module scripts that the development server serves. */
export const entriesOf = (html: string, base: string): string[] =>
  readPage(html).scripts.flatMap((script) => (isServedAt(base, script) && script.src) || []);

type Edit = { startOffset: number; endOffset: number; text: string };

interface Move {
  scripts: Script[];
  /** What is left where a script was. */
  inPlace: (script: Script) => string;
  /** For the end of the body, which is sent with the shell. */
  atEnd: string;
}

/** It moves none if that would put them before another script, since the app may rely on what that one does. */
function moveScripts(
  { html, elements, scripts: all }: Page,
  { scripts, inPlace, atEnd }: Move,
  logger: Logger,
): string {
  const [first] = scripts;
  if (!first) return html;
  const ahead = all.slice(0, all.indexOf(scripts[scripts.length - 1] ?? first));
  const obstacle = ahead.find((script) => !script.isAsync && !scripts.includes(script));
  const hasMeta = elements.some((element) => attributeOf(element, 'property') === 'csp-nonce');
  const at = (offset: number, text: string): Edit => ({ startOffset: offset, endOffset: offset, text });
  const edits = [at(first.place.startOffset, hasMeta ? '' : NONCE_META)];
  if (obstacle) {
    logger.warnOnce(
      `redux-ahead: index.html defers ${obstacle.src ?? 'a script'} before the app's own, so a streamed page hydrates only at its end. Make that script async, or a plain one if it must run first.`,
    );
  } else {
    const body = elements.find(({ tagName }) => tagName === 'body');
    const end = body?.sourceCodeLocation?.endTag?.startOffset ?? html.length;
    edits.push(...scripts.map((script) => ({ ...script.place, text: inPlace(script) })), at(end, atEnd));
  }
  return edits
    .sort((a, b) => a.startOffset - b.startOffset)
    .reduceRight(
      (page, edit) => page.slice(0, edit.startOffset) + edit.text + page.slice(edit.endOffset),
      html,
    );
}

/** For the build. The head starts the download, and the script runs as soon as it and the shell are both there. */
export function withEarlyEntry(html: string, builtFiles: string[], logger: Logger): string {
  const page = readPage(html);
  const scripts = page.scripts.filter(({ src }) =>
    builtFiles.some((file) => src?.endsWith(`/${encodeURI(file)}`)),
  );
  const sourceOf = ({ place }: Script): string => html.slice(place.startOffset, place.endOffset);
  const inPlace = ({ src = '' }: Script): string =>
    `<link rel="modulepreload" crossorigin href="${escapeAttribute(src)}">`;
  const atEnd = scripts
    .map((script) => sourceOf(script).replace(/^<script( async)?/, '<script async'))
    .join('');
  return moveScripts(page, { scripts, inPlace, atEnd }, logger);
}

/**
 * For the development server. `async` scripts run in any order, but React Refresh must come before React. So all of
 * them become one, which runs them in turn.
 */
export function withOneEarlyScript(html: string, base: string, logger: Logger): string {
  const page = readPage(html);
  const scripts = page.scripts.filter((script) => isServedAt(base, script));
  const steps = scripts.map(({ src, code }) =>
    src ? `await import(${JSON.stringify(src).replaceAll('<', '\\x3c')}).catch(reportError)` : code,
  );
  const atEnd = `<script async type="module">${steps.join('\n;')}</script>`;
  return moveScripts(page, { scripts, inPlace: () => '', atEnd }, logger);
}
