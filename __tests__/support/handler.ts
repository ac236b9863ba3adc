import { createHandler } from 'redux-ahead/server';
import { makeStore } from './basics';

const template =
  '<!doctype html><html><head><title>Default</title></head><body><div id="root"><!--app--></div><script async src="/app.js"></script></body></html>';

export function handlerFor(routes, options?) {
  const handler = createHandler({ routes, template, createStore: () => makeStore(), ...options });
  return (url = '/', init?) => handler(new Request(`http://localhost${url}`, init));
}

/** Reads a body piece by piece. `until` gives what has come since it was last called. */
export function readerOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  return async function until(wanted) {
    let text = '';
    while (!text.includes(wanted)) {
      const { done, value } = await reader.read();
      if (done) throw new Error(`The body ended without ${wanted}: ${text}`);
      text += value;
    }
    return text;
  };
}

/** The messages that a body pushes for `readServerState`, by running its scripts. */
export function messagesIn(html) {
  const self = {};
  for (const [, code] of html.matchAll(/<script[^>]*>(\(self\.__reduxAhead[^]*?)<\/script>/g))
    new Function('self', code)(self);
  return (self.__reduxAhead ?? []).filter(Boolean);
}

export const stateIn = (html) => JSON.parse(/id="redux-ahead-state"[^>]*>([^]*?)<\/script>/.exec(html)[1]);

/** Lets Node run its event loop, which React's renderer needs, until `condition` holds. */
export async function turnUntil(condition) {
  for (let turn = 0; !condition(); turn++) {
    if (turn > 1000) throw new Error(`Never: ${condition}`);
    await new Promise(setImmediate);
  }
}
