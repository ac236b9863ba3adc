import { configureStore } from '@reduxjs/toolkit';
import { reducer } from 'redux-ahead';
import type { LoadersState } from 'redux-ahead';

export const createStore = (preloadedState?: { reduxAsyncConnect: LoadersState }) =>
  configureStore({ reducer: { reduxAsyncConnect: reducer }, preloadedState });
