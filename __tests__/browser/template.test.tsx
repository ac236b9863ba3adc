// Chromium's own parser reads what createHandler makes of generated templates and pages.
import fc from 'fast-check';
import React from 'react';
import { createHandler } from 'redux-ahead/server';
import { launch, openTab } from './chromium';
import { createStore } from './fixtures/common';
import { documents, expectedOf, pageOf, templateOf } from './fixtures/documents';

let browser;
let tab;
beforeAll(async () => void (tab = await openTab((browser = await launch()))), 120_000);
afterAll(() => browser?.close());

function describeDocument(html) {
  const { head, body, compatMode, documentElement } = new DOMParser().parseFromString(html, 'text/html');
  const state = head.querySelector('#redux-ahead-state');
  state?.remove();
  const described = (parent) =>
    [...parent.children].map((element) => [
      element.localName,
      Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value])),
      element.textContent,
    ]);
  const comments = [];
  const walker = document.createTreeWalker(documentElement.parentNode, NodeFilter.SHOW_COMMENT);
  while (walker.nextNode()) comments.push(walker.currentNode.data);
  const value = state && JSON.parse(state.textContent).reduxAsyncConnect.value?.text;
  return { head: described(head), body: described(body), comments, value, mode: compatMode };
}

async function htmlOf(template, route, nonce?) {
  const handler = createHandler({
    routes: [{ path: '/', ...route }],
    template,
    createStore: () => createStore(),
    nonce: () => nonce,
  });
  return (await handler(new Request('http://localhost/'))).text();
}
const served = async (...args) => tab.page.evaluate(describeDocument, await htmlOf(...args));

test('a generated template and page add up to the expected document', async () => {
  await fc.assert(
    fc.asyncProperty(documents, async (each) => {
      const promises = [{ key: 'value', promise: () => ({ text: each.page.text }) }];
      expect(await served(templateOf(each), { element: pageOf(each), promises }, each.nonce)).toEqual(
        expectedOf(each),
      );
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 1000 },
  );
}, 180_000);

test('in a template that is only the marker, the head tags and the state come first', async () => {
  const element = (
    <p>
      <title>Own</title>text
    </p>
  );
  expect(await served('<!--app-->', { element })).toMatchObject({
    head: [['title', {}, 'Own']],
    body: [['p', {}, 'text']],
  });
});

test('after an element that ends the head early, the state is still in the head and defaults still give way', async () => {
  const template = '<head><img><title>Default</title><meta name="author"></head><body><!--app--></body>';
  const promises = [{ key: 'value', promise: () => ({ text: 'kept' }) }];
  expect(await served(template, { promises, element: <title>Own</title> })).toMatchObject({
    head: [['title', {}, 'Own']],
    body: [
      ['img', {}, ''],
      ['meta', { name: 'author' }, ''],
    ],
    value: 'kept',
  });
});

test("beside <!--app-->, another spelling is a comment, and an SVG's title is no default", async () => {
  const template = '<body><!-- app --><svg><title>Logo</title></svg><!--app--></body>';
  expect(await served(template, { element: <title>Own</title> })).toMatchObject({
    body: [['svg', {}, 'Logo']],
    comments: [' app '],
  });
});

test('the nonce reaches into <noscript> and <template>, and past the end of the body', async () => {
  const template =
    '<head><noscript><style></style></noscript><template><script></script></template></head><body><!--app--></body><script></script>';
  expect((await htmlOf(template, {}, 'abc')).match(/<(script|style) nonce="abc">/g)).toHaveLength(3);
});
