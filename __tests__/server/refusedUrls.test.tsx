/** @jest-environment node */
import React from 'react';
import { defineLoader, defineUrl, useLoadError, useUrl } from 'redux-ahead';
import * as v from 'valibot';
import { inProduction } from '../support/basics';
import { handlerFor } from '../support/handler';

// Valibot's own messages repeat the text that they refuse.
const itemUrl = defineUrl('/items/:id', {
  params: v.object({ id: v.number() }),
  search: v.object({ page: v.optional(v.number(), 1) }),
});
const item = defineLoader({ key: 'item', args: itemUrl.read, promise: ({ args }) => args });
const Item = () => <h1>{useUrl(itemUrl)[0].id}</h1>;
const Problem = () => <h1>{`Problem ${useLoadError().status}`}</h1>;
const route = { path: itemUrl.path, Component: Item, ErrorBoundary: Problem };

describe.each([
  ['/items/%3Cmarquee%3E', 404],
  ['/items/1?page=%3Cmarquee%3E', 400],
])('%s is answered with %i, and nothing is logged', (url, status) => {
  test("with the route's boundary, if a loader's args reads it", async () => {
    const response = await handlerFor([{ ...route, promises: [item] }])(url);
    const html = await response.text();
    expect(response.status).toBe(status);
    expect(html).toContain(`<h1>Problem ${status}</h1>`);
    expect(html).not.toContain('<marquee');
  });

  test('in plain text, if only the hook reads it', async () => {
    const response = await handlerFor([route])(url);
    expect([response.status, response.headers.get('Content-Type')]).toEqual([
      status,
      'text/plain; charset=utf-8',
    ]);
    expect(await response.text()).not.toContain('marquee');
    expect(await inProduction(async () => (await handlerFor([route])(url)).text())).toBe(`Error ${status}`);
  });
});
