// Writes the version 5 entry's declarations again for TypeScript 4.5 to 5.3. Those cannot read Redux Toolkit's, even
// with skipLibCheck, so oldTypes.d.ts stands in for them.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

const FOLDER = 'old-types';
const STAND_INS = 'oldTypes';

function downgrade(code, fileName) {
  const standIns = `./${posix.relative(posix.dirname(fileName), STAND_INS)}.js`;
  const lacking = ['NoInfer', 'ClassDecoratorContext', 'KeyHint'];
  const older = code
    .replace(/from "(@reduxjs\/toolkit(\/query)?|immer)"/g, `from "${standIns}"`)
    // With no `const`, a tuple and a literal in the constraint make TypeScript keep each item's key.
    .replace(/const (\w+) extends readonly Loader\[\]/g, '$1 extends readonly (Loader & KeyHint)[] | []')
    .replace(/([<,] ?)const (?=[A-Z])/g, '$1')
    // Before 4.7, one function of a definition tells the next nothing, and these keep their defaults.
    .replace(
      /Result, (Cursor, )?Args = (undefined|void)/g,
      (_, cursor) => `Result = any, ${cursor ? 'Cursor = any, ' : ''}Args = any`,
    )
    .replace('mutate: (args:', 'mutate: (args?:');
  const used = lacking.filter((name) => older.includes(name));
  return (used.length ? `import { ${used.join(', ')} } from "${standIns}";\n` : '') + older;
}

export const writeOldTypes = {
  name: 'write-old-types',
  generateBundle(_options, bundle) {
    const emit = (fileName, source) =>
      this.emitFile({ type: 'asset', fileName: `${FOLDER}/${fileName}`, source });
    const reached = new Set(['react-router-5.d.ts']);
    for (const fileName of reached) {
      const { code } = bundle[fileName];
      for (const [, path] of code.matchAll(/from "(\..*)\.js"/g)) {
        reached.add(posix.join(posix.dirname(fileName), `${path}.d.ts`));
      }
      emit(fileName, downgrade(code, fileName));
    }
    emit(`${STAND_INS}.d.ts`, readFileSync(new URL(`${STAND_INS}.d.ts`, import.meta.url)));
  },
};
