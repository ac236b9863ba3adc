import { createHandler } from 'redux-ahead/server';
import { assets, template } from 'virtual:redux-ahead';
import { answerApi } from './api.server';
import { openDb } from './db.server';
import { routes } from './routes';
import { createStore } from './store';

const renderPage = createHandler({
  routes,
  createStore: () => createStore(),
  // Here, loaders reach the data with no request between.
  helpers: (request, { responseHeaders }) => ({ api: openDb(request, responseHeaders) }),
  template,
  assets,
});

export default function handle(request: Request) {
  const isForApi = new URL(request.url).pathname.startsWith('/api/');
  return isForApi ? answerApi(request) : renderPage(request);
}
