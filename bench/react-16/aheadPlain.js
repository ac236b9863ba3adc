import * as library from 'redux-ahead/react-router-5';
import { createApp } from './app.jsx';

export const { createServer, mount } = createApp(library);
