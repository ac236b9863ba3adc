// How a contender's server is asked for a page, and how its answer is checked against the `values` that it must have.
import { TEMPLATE } from '../app/template.js';
import { labelOf, NOTE, VISITED } from '../app/workload.js';
import { postOf } from './posts.js';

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

const ORIGIN = 'http://localhost';

const textOf = ({ chunks }) => Buffer.concat(chunks).toString();

function expectStatus({ status }, wanted) {
  if (status !== wanted) throw new Error(`The status is ${status}, not ${wanted}`);
}

/** Gives a function that makes a request and reads its response to the last byte. */
function senderFor(contender, workload) {
  const handle = contender.createHandler?.(workload) ?? handlerAround(contender.createServer(workload));
  return async (url, init = { headers: HEADERS }) => {
    const response = await handle(new Request(`${ORIGIN}${url}`, init));
    const reader = response.body?.getReader();
    const chunks = [];
    for (let read; reader && !(read = await reader.read()).done; workload.api.release())
      chunks.push(read.value);
    return { status: response.status, headers: response.headers, chunks };
  };
}

/** Each has a serializer of its own, so the state is checked by the name of every record. */
function checkDocument(document, values, { options, cards }) {
  expectIn(document, '</html>', 'document');
  if (options.streamed) expectIn(document, '<p>Loading</p>', 'shell');
  const shown = document.split('<article').length - 1;
  if (shown !== cards) throw new Error(`The page has ${shown} cards, not ${cards}`);
  const unescaped = document.replaceAll('\\"', '"');
  for (const value of values) {
    expectIn(document, `<p>${labelOf(value)}</p>`, 'page');
    for (const { name } of value) expectIn(unescaped, `"${name}"`, 'state');
  }
}

const pageClient = (contender, workload) => ({
  request: senderFor(contender, workload),
  check(response, values) {
    expectStatus(response, 200);
    checkDocument(textOf(response), values, workload);
  },
});

/** It reads each page's form once, and posts it with the id of each visit. */
async function postClient(contender, workload) {
  const send = senderFor(contender, workload);
  const pageOf = (url) => url.replace(/\/\d+/, '');
  const posts = new Map();
  for (let visit = 0; visit < VISITED; visit++) {
    const url = workload.urlOf(visit);
    posts.set(pageOf(url), await postOf(textOf(await send(url)), new URL(url, ORIGIN), HEADERS));
  }
  let sent = 0;
  return {
    request(url) {
      const { search, init } = posts.get(pageOf(url));
      sent++;
      return send(`${url}${search}`, init);
    },
    check(response, values) {
      const { api, options } = workload;
      if (api.notes !== sent) throw new Error(`The API got ${api.notes} notes from ${sent} posts`);
      if (options.post === 'accepted') {
        expectStatus(response, 303);
        expectIn(response.headers.get('Location') ?? '', NOTE.next, 'redirect');
        return;
      }
      expectStatus(response, 422);
      const document = textOf(response);
      checkDocument(document, values, workload);
      expectIn(document, `<strong>${NOTE.refusal}</strong>`, 'form');
      expectIn(document, `value="${NOTE.text}"`, 'form');
    },
  };
}

export function clientFor(side, contender, workload) {
  if (side === 'server') return serverClient(contender, workload);
  return (workload.options.post === 'none' ? pageClient : postClient)(contender, workload);
}
