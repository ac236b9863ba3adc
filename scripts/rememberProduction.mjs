// A server runs the package unbundled, and there each read of `process.env` is a call into Node. A request would make a
// hundred. So a process that starts in production does not ask again. The plain check stays beside that answer, since
// it is the only one by which every bundler drops the code for development.
const MODE = '\0mode';
const CHECK = /process\.env\.NODE_ENV !== 'production'/g;

export const rememberProduction = {
  name: 'remember-production',
  resolveId: { order: 'pre', handler: (id) => (id === MODE ? MODE : null) },
  load: (id) =>
    id === MODE ? "export const mayBeDevelopment = process.env.NODE_ENV !== 'production';" : null,
  transform(source, id) {
    if (id === MODE) return null;
    const code = source.replace(CHECK, '(mayBeDevelopment && $&)');
    // No line moves, so the source map holds.
    return code === source
      ? null
      : { code: `${code}\nimport { mayBeDevelopment } from '\\0mode';`, map: null };
  },
};
