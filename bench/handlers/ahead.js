import { createHandler as handlerOf } from 'redux-ahead/server';
import { TEMPLATE } from '../app/template.js';
import { createStore, routesOf } from '../contenders/ahead.jsx';
import { Form, mutations } from './aheadForm.jsx';

export const createHandler = (workload, router) =>
  handlerOf({
    router,
    routes: routesOf(workload, { Form, mutations }),
    createStore,
    helpers: () => ({ api: workload.api }),
    template: TEMPLATE,
  });
