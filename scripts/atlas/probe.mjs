// Loaded into the atlas with `node --import`, so that the example holds no test code. It stands in front
// of the JSON API to list, hold and break its calls, and takes its orders at /probe/<order>.
import { Server } from 'node:http';

const calls = [];
/** By the start of a URL: the calls that wait to be released. */
const held = new Map();
const unhandled = [];
const injected = {};
let faultRates;
let openCalls = 0;

const FAULTS = {
  fail: (response) => response.writeHead(503).end('Injected failure'),
  hang() {},
  cut: (response) => response.destroy(),
  cutInBody: (response) =>
    response.writeHead(200, { 'Content-Length': 100 }).write('{"name":', () => response.destroy()),
  delay: (_, pass) => setTimeout(pass, Math.random() * 50),
};

/** Countries whose shared load never gives a value. Each answer names the visitor whose cookie came with the call. */
const PERSONAL = {
  '/api/countries/busy': (response, name) => response.writeHead(429).end(`Slow down, ${name}`),
  '/api/countries/moved': (response, name) => response.end(JSON.stringify({ code: `FRA?for=${name}` })),
};
/** Long enough for other requests to wait for the same load. */
const PERSONAL_DELAY = 100;

const ORDERS = {
  calls: () => calls,
  hold: (start) => void held.set(start, []),
  release(start) {
    held.get(start).forEach(({ pass }) => pass());
    held.delete(start);
  },
  fail(start) {
    held.get(start).forEach(({ response }) => FAULTS.fail(response));
    held.delete(start);
  },
  /** How many held calls their caller still waits for. */
  waiting: (start) => held.get(start).filter(({ response }) => !response.destroyed).length,
  /** Takes the share of calls for each fault. Calls are no longer listed, since the list would grow the heap. */
  inject: (rates) => void (faultRates = rates),
  report: () => ({ unhandled, injected, openCalls }),
  /** Needs --expose-gc. Finalizers run between collections, and free more. */
  async heap() {
    for (let round = 0; round < 4; round++) {
      await new Promise((resolve) => setTimeout(resolve, 200));
      globalThis.gc();
    }
    return process.memoryUsage().heapUsed;
  },
};

function pickFault() {
  let roll = Math.random();
  return Object.keys(faultRates).find((name) => (roll -= faultRates[name]) < 0);
}

function onApiCall({ url, headers }, response, toApi) {
  const [name] = /user-\d+/.exec(headers.cookie ?? '') ?? ['stranger'];
  const pass = url in PERSONAL ? () => setTimeout(PERSONAL[url], PERSONAL_DELAY, response, name) : toApi;
  openCalls++;
  response.once('close', () => openCalls--);
  if (faultRates) {
    const fault = pickFault();
    if (!fault) return pass();
    injected[fault] = (injected[fault] ?? 0) + 1;
    return FAULTS[fault](response, pass);
  }
  calls.push(url);
  const [, waiting] = [...held].find(([start]) => url.startsWith(start)) ?? [];
  return waiting ? waiting.push({ response, pass }) : pass();
}

async function onOrder({ url }, response) {
  const [name, argument] = url.split('/').slice(2);
  const result = await ORDERS[name](JSON.parse(decodeURIComponent(argument)));
  response.end(JSON.stringify(result ?? null));
}

const { emit } = Server.prototype;
Server.prototype.emit = function (event, ...args) {
  const pass = () => emit.call(this, event, ...args);
  const url = event === 'request' ? args[0].url : '';
  if (url.startsWith('/probe/')) void onOrder(...args);
  else if (url.startsWith('/api/')) onApiCall(...args, pass);
  else return pass();
  return true;
};

for (const event of ['unhandledRejection', 'uncaughtException', 'warning']) {
  process.on(event, (error) => {
    const text = `${event}: ${error?.stack ?? error}`;
    unhandled.push(text);
    console.error(text);
  });
}
