import { dataRouter, startApp } from 'redux-ahead/browser';
import { remoteApi } from './api';
import { routes } from './routes';
import { createStore } from './store';

void startApp({ routes, router: dataRouter, createStore, helpers: { api: remoteApi } });
