export { reduxAhead } from './vite/reduxAhead';
