// isbot asks for Node 18, and Yarn refuses a whole install for that, even in an app that never imports the server entry.
// So the build takes its pattern, which is in the public domain, and the package does not depend on it.
import { getPattern } from 'isbot';

const INLINED = '\0isbot';

export const inlineIsbot = {
  name: 'inline-isbot',
  resolveId: { order: 'pre', handler: (id) => (id === 'isbot' ? INLINED : null) },
  load: (id) =>
    id === INLINED
      ? `const PATTERN = ${getPattern()}; export const isbot = (agent) => !!agent && PATTERN.test(agent);`
      : null,
};
