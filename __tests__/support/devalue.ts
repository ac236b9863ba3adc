import { buildSync } from 'esbuild';

/** devalue is ESM only. */
export function importDevalue() {
  const [{ text }] = buildSync({
    entryPoints: ['devalue'],
    bundle: true,
    globalName: 'devalue',
    write: false,
  }).outputFiles;
  return new Function(`${text}; return devalue`)();
}
