export { Devtools } from './devtools/Devtools';
export { LoadWaterfall } from './devtools/LoadWaterfall';
