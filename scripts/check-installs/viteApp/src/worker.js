import { greeting } from './loaders';

postMessage(greeting.key);
