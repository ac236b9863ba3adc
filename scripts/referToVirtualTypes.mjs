// An app's server file imports both redux-ahead/server and virtual:redux-ahead, so the first brings the second's types.
export const referToVirtualTypes = {
  name: 'refer-to-virtual-types',
  generateBundle(_options, bundle) {
    for (const file of Object.values(bundle)) {
      if (/^server\.d\.m?ts$/.test(file.fileName)) {
        file.code = `/// <reference path="./virtual.d.ts" />\n${file.code}`;
      }
    }
  },
};
