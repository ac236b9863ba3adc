import { configureStore } from '@reduxjs/toolkit';
import { defineLoader, reducer, useLoaderValue } from 'redux-ahead';
import { fetchRecords } from '../../api.js';
import { Shop } from '../../Shop.jsx';

export const createStore = (preloadedState) =>
  configureStore({ reducer: { reduxAsyncConnect: reducer }, preloadedState });

const shop = defineLoader({ key: 'shop', promise: () => fetchRecords('shop') });

export const product = defineLoader({
  key: 'product',
  args: ({ params }) => params.id,
  promise: ({ args }) => fetchRecords('product', args),
});

const Layout = () => <Shop records={useLoaderValue(shop)} />;

export const routes = [
  {
    path: '/',
    Component: Layout,
    promises: [shop],
    children: [{ path: 'products/:id', promises: [product], lazy: () => import('./product.jsx') }],
  },
];
