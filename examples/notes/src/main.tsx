import { createTRPCClient, httpLink } from '@trpc/client';
import { startApp } from 'redux-ahead/browser';
import type { Router } from './.server/router';
import { routes } from './routes';
import { createStore } from './store';

const api = createTRPCClient<Router>({ links: [httpLink({ url: '/trpc' })] });

declare module 'redux-ahead' {
  interface Register {
    helpers: { api: typeof api };
  }
}

void startApp({ routes, createStore, helpers: { api } });
