import { createRequestHandler } from 'react-router';
import * as build from './dist/server/index.js';

const handle = createRequestHandler(build, 'production');

export const handler = (request) => handle(request);
