import * as library from 'redux-connect';
import { createApp } from './app.jsx';

export const { createServer, mount } = createApp(library);
