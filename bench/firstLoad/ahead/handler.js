export { default as handler } from './dist/server/server.js';
