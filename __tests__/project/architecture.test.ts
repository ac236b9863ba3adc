/** @jest-environment node */
// docs/contributing/architecture.md says what lint and the compiler refuse. Here each of those refusals is provoked.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { programOf, root } from '../support/compile';

const run = (script, args, options) =>
  spawnSync(process.execPath, [join(root, 'node_modules', script), ...args], {
    encoding: 'utf8',
    ...options,
  });

/** Those of `lines` that lint refuses in the file at `path`. */
function refusedIn(path, lines) {
  const { stdout } = run('eslint/bin/eslint.js', ['--stdin', '--stdin-filename', path, '--format', 'json'], {
    cwd: root,
    input: lines.join('\n'),
  });
  return JSON.parse(stdout)[0]
    .messages.filter(({ ruleId }) => ruleId?.startsWith('no-restricted-'))
    .map(({ line }) => lines[line - 1]);
}

test('lint refuses an import from a part above, from beside, or from behind the index of a part below', () => {
  const refused = [
    "import type { Visit } from '../navigation';",
    "import { serve } from '../serving';",
    "import { PlaceContext } from '../../react/contexts';",
    "import type { LoadRecord } from '../loads/inFlight';",
    "export { prefetch } from './../prefetch';",
    "import React from 'react';",
    "void import('../navigation');",
  ];
  const allowed = ["import { findLoad } from '../loads';", "import { own } from '../../state/slice';"];
  const lines = refusedIn('src/engine/run/scheduler.ts', [...allowed, ...refused]);
  expect(lines).toEqual(refused);
}, 120_000);

test("lint keeps the router's parts apart in the same way", () => {
  const refused = [
    "import { connectRoutes } from '../data-host';",
    "import { serve } from '../../engine/serving';",
    "import { infoOf } from '../matching/route';",
    "import { UNSAFE_RouteContext } from 'react-router';",
  ];
  const allowed = ["import { matchBranch } from '../matching';", "import { Outlet } from 'react-router';"];
  expect(refusedIn('src/router/component-host/steerHistory.ts', [...allowed, ...refused])).toEqual(refused);
}, 120_000);

test('lint refuses a cycle, even of types alone', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'cycle-'));
  const cruise = () =>
    run('.bin/depcruise', ['--config', join(root, '.dependency-cruiser.json'), 'a.ts'], { cwd });
  try {
    writeFileSync(join(cwd, 'a.ts'), "import type { B } from './b';\nexport interface A { b: B }");
    writeFileSync(join(cwd, 'b.ts'), 'export interface B { a: unknown }');
    expect(cruise().status).toBe(0);
    writeFileSync(join(cwd, 'b.ts'), "import type { A } from './a';\nexport interface B { a: A }");
    expect(cruise()).toMatchObject({ status: 1, stdout: expect.stringContaining('no-cycle') });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}, 120_000);

/** What an app gives to the library, or gets to keep. */
const APP_OWNED = ['ServerOptions', 'ServerResult', 'SharedCache', 'Codec'];

/** Every way to write to a value of `type`, or to a record of the engine that can be reached from it. */
function* writesTo(path, type, checker, seen) {
  for (const member of type.isUnion() ? type.types : [type]) {
    if (seen.has(member)) continue;
    seen.add(member);
    const name = member.getSymbol()?.name ?? '';
    if (/^(Readonly)?(Array|Map|Set)$/.test(name)) {
      yield name.endsWith('Array') ? `${path}!.pop()` : `${path}!.clear()`;
      const item = name.endsWith('Array') ? `${path}![0]` : `[...${path}!.values()][0]`;
      yield* writesTo(item, checker.getTypeArguments(member).at(-1), checker, seen);
      continue;
    }
    for (const field of member.getProperties()) {
      if (!/src.(engine.|loaders.(branch|result))/.test(field.declarations?.[0].getSourceFile().fileName))
        continue;
      const fieldPath = `having(${path}!, '${field.name}')['${field.name}']`;
      yield `${fieldPath} = anything`;
      yield* writesTo(fieldPath, checker.getTypeOfSymbol(field), checker, seen);
    }
  }
}

test('the compiler refuses every write to a record that a part of the engine exports', () => {
  const parts = readdirSync(join(root, 'src/engine')).map((part) =>
    join(root, 'src/engine', part, 'index.ts'),
  );
  const source = programOf(parts);
  const checker = source.getTypeChecker();
  const seen = new Set();
  const writes = parts.flatMap((part) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(source.getSourceFile(part))).flatMap((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      if (!(symbol.flags & ts.SymbolFlags.Type) || APP_OWNED.includes(alias.name)) return [];
      const value = `(anything as import(${JSON.stringify(part.slice(0, -3))}).${alias.name})`;
      return [...writesTo(value, checker.getDeclaredTypeOfSymbol(symbol), checker, seen)];
    }),
  );
  expect(writes.length).toBeGreaterThan(150);

  const path = join(root, 'src/writes.ts');
  const helpers =
    'declare const anything: any; declare function having<T, K extends string>(value: T, key: K): T extends unknown ? (K extends keyof T ? T : never) : never;';
  const program = programOf([], {}, { [path]: [...writes, helpers].join(';\n') });
  const file = program.getSourceFile(path);
  const refusedLines = program
    .getSemanticDiagnostics(file)
    .filter(({ messageText }) =>
      /read-only|'(pop|clear)' does not exist on type '[rR]eadonly/.test(
        ts.flattenDiagnosticMessageText(messageText, ''),
      ),
    )
    .map(({ start }) => file.getLineAndCharacterOfPosition(start).line);
  expect(writes.filter((_, line) => !refusedLines.includes(line))).toEqual([]);
}, 120_000);
