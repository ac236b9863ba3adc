export { createListener } from './node/createListener';
