// Stands in for 'redux-ahead/server' where a suite runs again on a data router.
import { createHandler as createOwn, dataRouter } from '../../src/server';
import { onRouter } from './routing';

export * from '../../src/server';

export const createHandler = (options) => createOwn(onRouter(options, dataRouter));
