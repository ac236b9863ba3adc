import { startApp } from 'redux-ahead/browser';
import { api } from './api';
import { routes } from './routes';
import { createStore } from './store';

void startApp({ routes, createStore, helpers: { api } });
