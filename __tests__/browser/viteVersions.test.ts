// What every run checks on each major of Vite. The other tests of the plugin take the older one only in a full run.
import { SourceMap } from 'node:module';
import { ALL_MAJORS, grey, setUpVite } from './viteKit';

jest.setTimeout(120_000);

describe.each(ALL_MAJORS)('on Vite %i', (major, workspace) => {
  const app = setUpVite(major, workspace);

  test('the development server shows an edit in place', async () => {
    const tab = await app.newTab();
    await tab.open((await app.dev()).origin);
    await app.edit('src/loaders.ts', "'hello'", "'goodbye'");
    await tab.shows('h1', 'Layout says goodbye');
    await tab.shows('button', '1 clicks');
    expect(tab.problems()).toEqual([]);
  });

  test("a built page works, and a stack trace from it leads to the library's source and fields", async () => {
    const stackTaker = "async () => (Object.assign(globalThis, { stack: new Error().stack }), 'hello')";
    await app.edit('src/loaders.ts', "async () => 'hello'", stackTaker);
    await app.run('build --sourcemap');
    const tab = await app.newTab();
    await tab.open(`${(await app.serve()).origin}/lazy`);
    await tab.hasColour('main', grey(2));
    await tab.page.evaluate("store.dispatch({ type: '@ahead/INVALIDATE', payload: {} })");
    const stack = await tab.page.evaluate<string>('window.stack');

    const frames = [...stack.matchAll(/(\/assets\/\S+?):(\d+):(\d+)/g)].map(([, path, line, column]) => {
      const map = JSON.parse(app.read(`dist/client${path}.map`));
      const { originalSource, originalLine } = new SourceMap(map).findEntry(line - 1, column - 1);
      const text = map.sourcesContent[map.sources.indexOf(originalSource)].split('\n')[originalLine];
      return { file: originalSource.replace(/.*node_modules\//, ''), text };
    });
    expect(frames[1]).toEqual({
      file: 'redux-ahead/src/engine/run/task.ts',
      text: expect.stringContaining('task.loader.promise('),
    });
    expect(frames.slice(1).filter(({ file }) => !/^redux-ahead\/src\/.+\.tsx?$/.test(file))).toEqual([]);
    // A minifier keeps the names of fields, so even the raw trace has them.
    expect(stack).toMatch(/\btryOnce\b/);
  });
});
