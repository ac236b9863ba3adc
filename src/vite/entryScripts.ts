// Vite's module scripts wait for the end of the document, which on a streamed page is too late.
import { parse } from 'parse5';
import type { DefaultTreeAdapterTypes as Tree, Token } from 'parse5';
import type { Logger } from 'vite';
import { attributeOf, descendantsOf, escapeAttribute, isElement } from '../server/template';
import { applyEdits, insertAt } from './syntax';

/** A script that waits for the end of the document, or would without `async`. */
interface Script {
  src: string | undefined;
  code: string;
  integrity: string | undefined;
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
    const [src, integrity] = ['src', 'integrity'].map((name) => attributeOf(element, name));
    return [{ src, code, integrity, place, isModule, isAsync: has('async') }];
  });
  return { html, elements, scripts: scripts.sort((a, b) => a.place.startOffset - b.place.startOffset) };
}

const isServedAt = (base: string, { isModule, src = base }: Script): boolean =>
  isModule && src.startsWith(base) && !src.startsWith('//', base.length - 1);

/** The URLs of the module scripts that the development server serves. */
export const entriesOf = (html: string, base: string): string[] =>
  readPage(html).scripts.flatMap((script) => (isServedAt(base, script) && script.src) || []);

export const moduleScriptsOf = (html: string): string[] =>
  readPage(html).scripts.flatMap(({ isModule, src }) => (isModule && src) || []);

interface Move {
  scripts: Script[];
  /** What is left where a script was. */
  inPlace: (script: Script) => string;
  /** For the end of the body, which is sent with the shell. */
  atEnd: () => string;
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
  const edits = [insertAt(first.place.startOffset, hasMeta ? '' : NONCE_META)];
  if (obstacle) {
    logger.warnOnce(
      `redux-ahead: index.html defers ${obstacle.src ?? 'a script'} before the app's own, so a streamed page hydrates only at its end. Make that script async, or a plain one if it must run first.`,
    );
  } else {
    const body = elements.find(({ tagName }) => tagName === 'body');
    const end = body?.sourceCodeLocation?.endTag?.startOffset ?? html.length;
    for (const script of scripts) {
      edits.push({ start: script.place.startOffset, end: script.place.endOffset, text: inPlace(script) });
    }
    edits.push(insertAt(end, atEnd()));
  }
  return applyEdits(html, edits);
}

interface BuiltScripts {
  /** The `src` of each script that the build has made. */
  sources: string[];
  preloads: boolean;
  /** Adds a file to the build, and gives its URL. */
  addScript: (code: string) => string;
}

/** For the build. The head starts the download, and the script runs as soon as it and the shell are both there. */
export function withEarlyEntry(html: string, logger: Logger, built: BuiltScripts): string {
  const page = readPage(html);
  const scripts = page.scripts.filter(({ src = '' }) => built.sources.includes(src));
  function inPlace({ src = '', integrity }: Script): string {
    const check = integrity ? ` integrity="${escapeAttribute(integrity)}"` : '';
    return built.preloads
      ? `<link rel="modulepreload" crossorigin href="${escapeAttribute(src)}"${check}>`
      : '';
  }
  function atEnd(): string {
    const [only] = scripts.length === 1 ? scripts : [];
    const tag = only && html.slice(only.place.startOffset, only.place.endOffset);
    if (tag) return tag.replace(/^<script( async)?/, '<script async');
    // `async` scripts would race, and the first may be polyfills. Imports run in order.
    const url = built.addScript(scripts.map(({ src }) => `import ${JSON.stringify(src)};\n`).join(''));
    return `<script async type="module" crossorigin src="${escapeAttribute(url)}"></script>`;
  }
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
  const atEnd = (): string => `<script async type="module">${steps.join('\n;')}</script>`;
  return moveScripts(page, { scripts, inPlace: () => '', atEnd }, logger);
}
