// How a contender's server is asked for a page, and how its answer is checked against the `values` that it must have.
import { TEMPLATE } from '../app/template.js';
import { labelOf } from '../app/workload.js';

function expectIn(text, part, what) {
  if (!text.includes(part)) throw new Error(`The ${what} lacks ${part.slice(0, 80)}: ${text.slice(0, 2000)}`);
}

function serverClient(contender, workload) {
  const serve = contender.createServer(workload);
  return {
    async request(url) {
      const response = await serve(url);
      // Reading the strings makes V8 join their pieces, as writing them to a socket would.
      Buffer.byteLength(response.html);
      Buffer.byteLength(response.state);
      return response;
    },
    check({ html, state }, values) {
      for (const value of values) {
        expectIn(html, labelOf(value), 'page');
        expectIn(state, JSON.stringify(value), 'state');
      }
    },
  };
}

/** For a library with no server of its own. Its guide renders to a string, which costs less than a stream. */
function handlerAround(serve) {
  const [before, after] = TEMPLATE.split('<!--app-->');
  return async (request) => {
    const { html, state } = await serve(new URL(request.url).pathname);
    const page = `${before}${html}<script type="application/json">${state}</script>${after}`;
    return new Response(page, { headers: { 'Content-Type': 'text/html; charset=utf-8' } });
  };
}

/** A browser's, since every streaming server first asks whether the visitor is a crawler. */
const HEADERS = {
  'User-Agent':
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36',
};

function handlerClient(contender, workload) {
  const handle = contender.createHandler?.(workload) ?? handlerAround(contender.createServer(workload));
  return {
    async request(url) {
      const { status, body } = await handle(new Request(`http://localhost${url}`, { headers: HEADERS }));
      const reader = body.getReader();
      const chunks = [];
      for (let read; !(read = await reader.read()).done; workload.api.release()) chunks.push(read.value);
      return { status, chunks };
    },
    // Each has a serializer of its own, so the state is checked by the name of every record.
    check({ status, chunks }, values) {
      if (status !== 200) throw new Error(`The status is ${status}`);
      const document = Buffer.concat(chunks).toString();
      expectIn(document, '</html>', 'document');
      if (workload.options.streamed) expectIn(document, '<p>Loading</p>', 'shell');
      const unescaped = document.replaceAll('\\"', '"');
      for (const value of values) {
        expectIn(document, `<p>${labelOf(value)}</p>`, 'page');
        for (const { name } of value) expectIn(unescaped, `"${name}"`, 'state');
      }
    },
  };
}

export const CLIENTS = { server: serverClient, handler: handlerClient };
