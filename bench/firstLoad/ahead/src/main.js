import { startApp } from 'redux-ahead/browser';
import { createStore, routes } from './app.jsx';

startApp({ routes, createStore });
