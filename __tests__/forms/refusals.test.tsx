/** @jest-environment node */
// Posts that createHandler turns away. Those that could take too much memory are in runtimes/limits.test.ts.
import { flushPromises, inProduction } from '../support/basics';
import { ADDRESS, siteWith } from './postKit';

const URL_ENCODED = { 'Content-Type': 'application/x-www-form-urlencoded' };
const MULTIPART = { 'Content-Type': 'multipart/form-data; boundary=b' };

afterEach(() => jest.useRealTimers());

/** Its status and its text. No refused post may reach the app's code. */
async function refusalOf(init, options?) {
  const helpers = jest.fn();
  const { post, promise } = siteWith({ helpers, ...options });
  const response = await inProduction(() => post(undefined, init));
  expect([helpers.mock.calls, promise.mock.calls]).toEqual([[], []]);
  expect(response.headers.get('Content-Type')).toMatch(/^text\/plain/);
  return `${response.status} ${await response.text()}`;
}

/** A body that gives a chunk whenever it is asked, for ever. */
function endless(chunk) {
  const log = { size: 0, isCancelled: false };
  const source = {
    pull: (controller) => void (chunk && ((log.size += chunk.length), controller.enqueue(chunk))),
    cancel: () => void (log.isCancelled = true),
  };
  return { log, body: new ReadableStream(source, { highWaterMark: 0 }) };
}

test.each([
  { 'Sec-Fetch-Site': 'cross-site', Origin: 'http://localhost' },
  { 'Sec-Fetch-Site': 'same-site' },
  { Origin: 'https://other.test' },
  { Origin: 'http://localhost:81' },
  { Origin: 'http://localhost.other.test' },
  { Origin: 'null' },
  { Origin: '' },
  { Referer: 'https://other.test/http://localhost' },
  { Origin: 'https://other.test', 'X-Forwarded-Host': 'shop.test, other.test' },
])("another site's post is a 403, and is not read: %j", async (headers) => {
  const { log, body } = endless(new Uint8Array(1));
  expect(await refusalOf({ body, headers: { ...URL_ENCODED, ...headers } })).toMatch(/^403 .*another site/);
  expect(log.size).toBe(0);
});

test.each([
  {},
  { 'Sec-Fetch-Site': 'none' },
  { 'Sec-Fetch-Site': 'same-origin', Origin: 'https://shop.test' },
  { 'Sec-Fetch-Site': 'same-origin', Origin: 'null' },
  { Origin: 'http://localhost' },
  { Referer: 'http://localhost/app/page' },
  { Origin: 'https://shop.test', Host: 'shop.test:443' },
  { Origin: 'https://shop.test', 'X-Forwarded-Host': 'Shop.test, inner' },
  { Origin: 'http://shop.test:8080', Forwarded: 'for=1.2.3.4;host="shop.test:8080", host=inner' },
])("this site's post passes, behind a proxy too: %j", async (headers) => {
  expect((await siteWith().post(undefined, { headers })).status).toBe(303);
});

test.each([
  `/elsewhere?${ADDRESS}`,
  `/nowhere?${ADDRESS}`,
  '/app/page?@post=other',
  '/app/page?@post=__proto__',
])('a post to %s, where no route lists it, is a 405', async (url) => {
  expect(await refusalOf({ url })).toMatch(/^405 .*list its mutation/);
});

test.each([
  ['JSON', { 'Content-Type': 'application/json' }, '{}', /^415 .*multipart/],
  ['plain text', { 'Content-Type': 'text/plain' }, 'title=a', /^415/],
  ['no type', {}, new Uint8Array(1), /^415/],
  ['no boundary', { 'Content-Type': 'multipart/form-data' }, '', /^400 .*boundary/],
  ['a huge boundary', { 'Content-Type': `multipart/form-data; boundary=${'b'.repeat(9000)}` }, '', /^400/],
  ['another boundary', MULTIPART, '--c\r\n\r\n--c--', /^400 .*does not fit/],
  [
    'no end',
    MULTIPART,
    '--b\r\nContent-Disposition: form-data; name="password"\r\n\r\nhunter2',
    /^400 (?!.*hunter2)/,
  ],
  ['too great a length', { ...URL_ENCODED, 'Content-Length': '10485761' }, '', /^413 .*maxFormSize/],
])('a body with %s is refused', async (_, headers, body, refusal) => {
  expect(await refusalOf({ headers, body })).toMatch(refusal);
});

test('a body that never ends is read no further than maxFormSize, whatever length it claims', async () => {
  const { log, body } = endless(new Uint8Array(100));
  const headers = { ...URL_ENCODED, 'Content-Length': '5' };
  expect(await refusalOf({ headers, body }, { maxFormSize: 1000 })).toMatch(/^413 .*1000 bytes/);
  expect(log.size).toBeLessThanOrEqual(1200);
});

test('a body may be as large as maxFormSize', async () => {
  const { post } = siteWith({ maxFormSize: 'title=Hello'.length });
  expect([(await post()).status, (await post({ title: 'Hello!' })).status]).toEqual([303, 413]);
});

test('a body that falls silent is a 408 after 20 seconds', async () => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });
  const { log, body } = endless(undefined);
  const refusing = refusalOf({ headers: URL_ENCODED, body });
  await jest.advanceTimersByTimeAsync(19_999);
  expect(log.isCancelled).toBe(false);
  await jest.advanceTimersByTimeAsync(1);
  expect([await refusing, log.isCancelled]).toEqual([expect.stringMatching(/^408/), true]);
});

test('a body that trickles is a 408 at renderTimeout', async () => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });
  const pull = (controller) =>
    new Promise((resolve) => setTimeout(resolve, 1000)).then(() => controller.enqueue(new Uint8Array(1)));
  const refusing = refusalOf(
    { headers: URL_ENCODED, body: new ReadableStream({ pull }) },
    { renderTimeout: 5500 },
  );
  await jest.advanceTimersByTimeAsync(5500);
  expect(await refusing).toMatch(/^408 .*5500 ms/);
});

test('a body that breaks off is a 400, and one whose sender leaves is dropped', async () => {
  const body = new ReadableStream({ pull: (controller) => controller.error(new Error('reset')) });
  expect(await refusalOf({ headers: URL_ENCODED, body })).toMatch(/^400 .*broke off/);

  const [leaving, silent] = [new AbortController(), endless(undefined)];
  const responding = siteWith().post(undefined, {
    headers: URL_ENCODED,
    body: silent.body,
    signal: leaving.signal,
  });
  await flushPromises();
  leaving.abort();
  expect([(await responding).status, silent.log.isCancelled]).toEqual([499, true]);
});

test('any name, and any bytes, stay plain data', async () => {
  const { post, promise } = siteWith({
    mutation: { input: undefined, promise: () => Promise.reject(new Error('No')) },
  });
  const body = '__proto__[]=a&constructor[prototype][x]=b&toString=c&then=d&=e&bad=%E0%A4%A';
  expect((await post(undefined, { headers: URL_ENCODED, body })).status).toBe(500);
  const [[args]] = promise.mock.calls;
  expect(JSON.stringify(args)).toBe(
    '{"__proto__":["a"],"constructor[prototype][x]":"b","toString":"c","then":"d","":"e","bad":"\ufffd%A"}',
  );
  expect([Object.getPrototypeOf(args), {}['x']]).toEqual([Object.prototype, undefined]);
});
