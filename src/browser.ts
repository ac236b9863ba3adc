export { startApp } from './browser/startApp';
