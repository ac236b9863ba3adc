import { join } from 'node:path';
import ts from 'typescript';

export const root = join(__dirname, '../..');

/** A strict program that sees the library as its users do, through the built types. `files` maps paths to text. */
export function programOf(paths, options = {}, files = {}) {
  const settings = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx: ts.JsxEmit.ReactJSX,
    types: ['node', 'jest'],
    ...options,
  };
  const host = ts.createCompilerHost(settings);
  const { readFile, fileExists } = host;
  host.readFile = (path) => files[path] ?? readFile(path);
  host.fileExists = (path) => path in files || fileExists(path);
  host.directoryExists = undefined;
  return ts.createProgram([...paths, ...Object.keys(files)], settings, host);
}

export const errorsOf = (program) =>
  ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), {
    getCanonicalFileName: String,
    getCurrentDirectory: () => root,
    getNewLine: () => '\n',
  });
