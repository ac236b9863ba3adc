// As docs/guides/deploying.md sets it up.
import { constants } from 'node:zlib';
import compression from 'compression';
import express from 'express';
import { createListener } from 'redux-ahead/node';
import { handle } from './app';

express()
  .use(compression({ flush: constants.Z_SYNC_FLUSH, brotli: { flush: constants.BROTLI_OPERATION_FLUSH } }))
  .use(createListener(handle))
  .listen(Number(process.env.PORT), '127.0.0.1');
