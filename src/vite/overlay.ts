// Vite's overlay shows the place of a syntax error. These give it the same for an error that was thrown.
import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import type { SourceMapPayload } from 'node:module';
import { inspect } from 'node:util';
import { normalizePath } from 'vite';
import type { DevEnvironment, ErrorPayload } from 'vite';
import { fieldsOf } from '../state/values';

type OverlayError = ErrorPayload['err'];

/** The lines around `line`, with a mark under `column`. Both count from 1. */
function frameOf(file: string, line: number, column: number): string {
  const width = String(line + 2).length;
  const numbered = readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .map((text, index) => `${String(index + 1).padStart(width)} | ${text}`);
  const mark = `${' '.repeat(width)} | ${'^'.padStart(column)}`;
  return [...numbered.slice(Math.max(0, line - 3), line), mark, ...numbered.slice(line, line + 2)].join('\n');
}

/** The first frame of a stack that is in one of the app's own files. */
function placeIn(stack: string, root: string): Pick<OverlayError, 'id' | 'loc' | 'frame'> {
  for (const [, path = '', ...numbers] of stack.matchAll(
    /(?:\(|@|^\s*at (?:async )?(?!.*\())(?:file:\/\/)?(.+?):(\d+):(\d+)\)?$/gm,
  )) {
    const file = normalizePath(path);
    if (!file.startsWith(`${root}/`) || file.includes('/node_modules/', root.length) || !existsSync(file)) {
      continue;
    }
    const [line = 1, column = 1] = numbers.map(Number);
    return { id: file, loc: { file, line, column }, frame: frameOf(file, line, column) };
  }
  return {};
}

/** A server's stack names the source already. */
export function withServerPlace(thrown: unknown, root: string): unknown {
  const { loc, plugin, message = inspect(thrown), stack = '' } = fieldsOf(thrown);
  const isFromVite = !!(loc ?? plugin);
  if (isFromVite) return thrown;
  return Object.assign(new Error(String(message)), { stack: String(stack) }, placeIn(String(stack), root));
}

/** A browser's stack names the code that it was sent. */
export function withBrowserPlace({ message, stack }: OverlayError, client: DevEnvironment): OverlayError {
  const { base, root } = client.config;
  const mapped = stack.replace(
    /https?:\/\/[^/]+(\S+?):(\d+):(\d+)/g,
    (frame, url: string, line: string, column: string) => {
      const path = url.slice(base.length - 1).replace(/\?.*/, '');
      const { urlToModuleMap: modules } = client.moduleGraph;
      const module = modules.get(path) ?? [...modules].find(([known]) => encodeURI(known) === path)?.[1];
      const map = module?.transformResult?.map;
      if (!map?.mappings) return frame;
      const entry = new SourceMap(map as SourceMapPayload).findEntry(Number(line) - 1, Number(column) - 1);
      return 'originalLine' in entry
        ? `${module?.file}:${entry.originalLine + 1}:${entry.originalColumn + 1}`
        : frame;
    },
  );
  return { message, stack: mapped, ...placeIn(mapped, root) };
}
