export { LoadWaterfall } from './devtools/LoadWaterfall';
