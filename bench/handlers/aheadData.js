import { dataRouter } from 'redux-ahead/server';
import { createHandler as handlerOn } from './ahead.js';

export const createHandler = (workload) => handlerOn(workload, dataRouter);
