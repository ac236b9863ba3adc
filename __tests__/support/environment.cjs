// jsdom, with the web APIs that Node has and jsdom lacks. MessageChannel stays out: it keeps Jest alive.
const { TestEnvironment } = require('jest-environment-jsdom');

const FROM_NODE = [
  'TextEncoder',
  'TextDecoder',
  'Request',
  'Response',
  'Headers',
  'FormData',
  'URLSearchParams',
  'ReadableStream',
  'AbortController',
  'AbortSignal',
  'setImmediate',
  'clearImmediate',
];

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    for (const name of FROM_NODE) this.global[name] = globalThis[name];
  }

  exportConditions() {
    return ['node', 'require', 'default'];
  }
};
