import { readFileSync } from 'node:fs';

/** An esbuild plugin that breaks a file of `src/` as it is bundled. After the file come pairs of a piece and its replacement. */
export const mutate = ([file, ...edits]) => ({
  name: 'mutant',
  setup(bundler) {
    bundler.onLoad({ filter: new RegExp(`src.${file.replaceAll('/', '.')}$`) }, ({ path }) => {
      let contents = readFileSync(path, 'utf8');
      for (let at = 0; at < edits.length; at += 2) {
        const broken = contents.replace(edits[at], edits[at + 1]);
        if (broken === contents) throw new Error(`${file} does not contain ${edits[at]}. Update the mutant.`);
        contents = broken;
      }
      return { contents, loader: file.endsWith('x') ? 'tsx' : 'ts' };
    });
  },
});
