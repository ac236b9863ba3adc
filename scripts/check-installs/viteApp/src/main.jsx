import { startApp } from 'redux-ahead/browser';
import './base.css';
import { routes } from './routes';
import { createStore } from './store';

window.facts = { hadPolyfill: !!window.polyfill };
startApp({ routes, createStore, basename: import.meta.env.BASE_URL });
