import { createHandler as handlerOf } from 'redux-ahead/server';
import { TEMPLATE } from '../app/template.js';
import { createStore, routesOf } from '../contenders/ahead.jsx';

export const createHandler = (workload, router) =>
  handlerOf({
    router,
    routes: routesOf(workload),
    createStore,
    helpers: () => ({ api: workload.api }),
    template: TEMPLATE,
  });
