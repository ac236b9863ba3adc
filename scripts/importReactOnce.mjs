// A bundler keeps one import of React, with its interop code, for every file that has one. In the built package,
// only one file does.
const SHARED = '\0react';

export const importReactOnce = {
  name: 'import-react-once',
  resolveId: (id) => (id === SHARED ? id : null),
  load: (id) =>
    id === SHARED ? "import shared from 'react'; const React = shared; export { React };" : null,
  transform: (code) =>
    code.replace(/^import React from ['"]react['"];/m, `import { React } from '${SHARED}';`),
};
