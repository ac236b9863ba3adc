import express from 'express';
import { apiRouter } from './apiRouter';
import { dataFolder } from './countries';

/** What a real app would have on another server: the JSON API and the flags. */
export const api = express()
  .disable('x-powered-by')
  .use('/api', apiRouter)
  .use('/flags', express.static(dataFolder, { maxAge: '1d' }));
