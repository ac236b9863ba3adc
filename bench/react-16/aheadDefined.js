import * as library from 'redux-ahead/react-router-5';
import { loadersBy } from '../app/defineLoaders.js';
import { createApp } from './app.jsx';

export const { createServer } = createApp(library, loadersBy(library.defineLoader));
