import { createHandler } from 'redux-ahead/server';
import { assets, template } from 'virtual:redux-ahead';
import plan from './plan.server.svg?no-inline';
import poster from './poster.svg?no-inline';
import { routes } from './routes';
import { createStore } from './store';

const basename = import.meta.env.BASE_URL;
const pages = createHandler({ routes, createStore: () => createStore(), template, assets, basename });

export default (request) =>
  request.url.endsWith('/images') ? Response.json({ plan, poster }) : pages(request);
