// The manual's recipe for a cart, as it is printed.
import React from 'react';
import { defineEntity, defineLoader, defineMutation, invalid, invalidate, useLoaderValue } from 'redux-ahead';
import ts from 'typescript';
import { answer, HOSTS, makeStore, mount, onServer, refuse, source } from '../support/app';
import { samplesOf } from '../support/manual';

const { code } = samplesOf('docs/recipes.md').find(({ name }) => name === 'cart.tsx');
const compilerOptions = { jsx: ts.JsxEmit.ReactJSX, module: ts.ModuleKind.CommonJS };
const { outputText } = ts.transpileModule(code, { fileName: 'cart.tsx', compilerOptions });

const tea = { id: 7, name: 'Tea', stock: 2 };
const productRecord = defineEntity({ key: 'product', is: (value) => 'stock' in value, id: ({ id }) => id });

function shopWith(api, list = async () => [tea]) {
  const recipe = {};
  new Function('exports', 'require', 'api', outputText)(recipe, jest.requireActual, api);
  const { cart, setQuantity, Quantity } = recipe;
  const products = defineLoader({ key: 'products', promise: list });
  const Page = () => (
    <>
      <h1>{useLoaderValue(cart).map(({ product, quantity }) => `${quantity} ${product.name}`)}</h1>
      <h2>{useLoaderValue(products)[0].stock}</h2>
      <Quantity id={tea.id} />
    </>
  );
  return [{ path: '/', Component: Page, promises: [cart, products], mutations: [setQuantity] }];
}

describe.each(HOSTS)('with %s', (host) => {
  test('a new line has its product at once, every click counts, and a refusal takes back its own', async () => {
    const write = source();
    let lines = [];
    const api = { cart: async () => lines, setQuantity: (id, quantity) => write({ args: [id, quantity] }) };
    const app = await mount(host, shopWith(api));
    const shown = () => ['h1', 'p'].map((selector) => app.container.querySelector(selector).textContent);

    for (let clicks = 0; clicks < 3; clicks++) await app.click('button:last-of-type');
    expect(shown()).toEqual(['3 Tea', '']);
    await answer(write);
    lines = [{ product: tea, quantity: 2 }];
    await answer(write);
    await refuse(write, invalid('Only two left'));
    expect(shown()).toEqual(['2 Tea', 'Only two left']);

    await app.click('button');
    await app.click('button');
    expect([shown(), write.calls.map(({ args }) => args[1])]).toEqual([
      ['', ''],
      [1, 2, 3, 1],
    ]);
  });

  test('findEntity gives a record by a number or its text, and nothing for one that is not cached', async () => {
    const app = await mount(host, shopWith({ cart: async () => [] }));
    const found = [];
    const optimistic = (_, { findEntity }) =>
      found.push(...[7, '7', 8].map((id) => findEntity(productRecord, id)));
    await app.dispatch(defineMutation({ key: 'look', promise: async () => {}, optimistic })());
    expect(found).toEqual([tea, tea, undefined]);
  });

  test('a socket that opens before the page has hydrated still reloads its records', async () => {
    let stock = 2;
    const routes = shopWith({ cart: async () => [] }, async () => [{ ...tea, stock }]);
    const from = await onServer(host, routes, '/');
    const store = makeStore(JSON.parse(JSON.stringify(from.store.getState())));
    stock = 1;
    store.dispatch(invalidate({ entity: productRecord }));
    const app = await mount(host, routes, { from, store });
    expect(app.container.querySelector('h2').textContent).toBe('1');
  });
});
