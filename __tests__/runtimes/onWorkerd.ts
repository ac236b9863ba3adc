import { handle } from './app';

export default { fetch: handle };
