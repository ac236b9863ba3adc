/** Throws unless `paths`, the files that make up an app, hold exactly one React. */
export function checkOneReact(paths) {
  const reacts = paths.filter((path) => /node_modules[\\/]react[\\/]index\.js$/.test(path));
  if (reacts.length !== 1) throw new Error(`There are ${reacts.length} copies of React: ${reacts}`);
}
