/** @jest-environment node */
import { join } from 'node:path';
import ts from 'typescript';
import { errorsOf, programOf, root } from './support/compile';

const IMPORTS = `import { defineLoader, defineUrl, Link, useUrl } from 'redux-ahead';
  import type { RouteObject } from 'redux-ahead';
  import * as z from 'zod';`;

const programWith = (code, options = {}) =>
  programOf([], options, { [join(root, 'samples/urls.tsx')]: IMPORTS + code });

test("the compiler's messages for a wrong link are short, and name the field", () => {
  const program = programWith(`
    const url = defineUrl('/shops/:name/:id', { search: z.object({ page: z.coerce.number().default(1) }) });
    url.href({ name: 'a', id: 1, nome: 'a' });
    url.href({ name: 'a' });
    url.href({ name: 'a', id: 1 }, { page: 'two' });
    defineUrl('/shops', { search: z.object({ page: z.number().default(1) }) }).href({ page: 2 });`);
  // As an editor shows them: the message, and then where the expected type comes from.
  const messages = ts
    .getPreEmitDiagnostics(program)
    .map((error) =>
      [error, ...(error.relatedInformation ?? [])]
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
        .join('\n'),
    );
  expect(messages).toEqual([
    expect.stringContaining("'nome' does not exist"),
    expect.stringContaining("Property 'id' is missing"),
    expect.stringMatching(/'string' is not assignable to type 'number'[^]*property 'page'/),
    expect.stringContaining('Its query is the second argument'),
  ]);
  expect(messages.filter((message) => message.length > 300)).toEqual([]);
});

test("an app's declarations spell out a URL's type, and name nothing of ours", () => {
  const program = programWith(
    `export const url = defineUrl('/:a/:b?', { search: z.object({ page: z.number().default(1) }) });
    export const useIt = () => useUrl(url);`,
    { noEmit: false, declaration: true, emitDeclarationOnly: true },
  );
  let text = '';
  const { diagnostics } = program.emit(undefined, (_, written) => (text += written));
  expect(diagnostics).toEqual([]);
  expect(text).toContain('page: number');
  expect(text).not.toMatch(/dist|redux-ahead|\bany\b/);
});

test('a table of 500 URLs, with their routes, loaders and links, type-checks', () => {
  const numbers = Array.from({ length: 500 }, (_, at) => at);
  const pages = numbers.map(
    (n) => `
    const url${n} = defineUrl('/section${n}/:shop/items/:id${n}/:tab?', {
      params: z.object({ id${n}: z.number() }),
      search: z.object({ page: z.coerce.number().default(1), tag${n}: z.array(z.string()).default([]) }),
    });
    const loader${n} = defineLoader({ key: 'l${n}', args: url${n}.read, promise: ({ args }) => args.id${n} + args.page });
    function Page${n}() {
      const [{ shop, page }, setSearch] = useUrl(url${n});
      return <Link to={url${n}.href({ shop, id${n}: 1 }, { tag${n}: ['a'] })} onClick={() => setSearch({ page: page + 1 })} />;
    }`,
  );
  const routes = numbers.map((n) => `{ path: url${n}.path, Component: Page${n}, promises: [loader${n}] }`);
  expect(errorsOf(programWith(`${pages.join('')}\nexport const routes: RouteObject[] = [${routes}];`))).toBe(
    '',
  );
}, 120_000);
