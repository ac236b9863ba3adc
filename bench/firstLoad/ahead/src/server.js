import { createHandler } from 'redux-ahead/server';
import { assets, template } from 'virtual:redux-ahead';
import { createStore, routes } from './app.jsx';

export default createHandler({ routes, createStore: () => createStore(), template, assets });
