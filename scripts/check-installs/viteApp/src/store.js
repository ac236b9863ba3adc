import { configureStore } from '@reduxjs/toolkit';
import { reducer } from 'redux-ahead';

export const createStore = (preloadedState) =>
  configureStore({ reducer: { reduxAsyncConnect: reducer }, preloadedState });
