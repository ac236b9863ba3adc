import { createHandler } from 'redux-ahead/server';
import { assets, template } from 'virtual:redux-ahead';
import { routes } from './routes';
import { createStore } from './store';

const basename = import.meta.env.BASE_URL;

export default createHandler({ routes, createStore: () => createStore(), template, assets, basename });
