export { dataRouter } from './browser/dataRouter';
export { startApp } from './browser/startApp';
