import { defineLoader } from 'redux-ahead';
import { page } from './app';

export const home = { path: '/', element: 'home' };
export const byId = (promise, options?) =>
  defineLoader({ key: 'item', args: ({ params }) => params.id, promise, ...options });
/** Gives `<args>#<how many calls so far>`. */
export const counting = () => {
  const promise = jest.fn(async ({ args = '' }) => `${args}#${promise.mock.calls.length}`);
  return promise;
};
export const itemRoute = (loader) => ({ path: '/c/:id', promises: [loader], element: page('c', loader) });
export const throwing = (value) => () => {
  throw value;
};
export const httpError = (status, message = 'no') => Object.assign(new Error(message), { status });
