import { configureStore } from '@reduxjs/toolkit';
import { reducer } from 'redux-ahead';
import type { LoadersState } from 'redux-ahead';

interface State {
  reduxAsyncConnect: LoadersState;
}

// Loaded data is kept under reduxAsyncConnect. Your own slices go beside it.
export const createStore = (preloadedState?: State) =>
  configureStore({ reducer: { reduxAsyncConnect: reducer }, preloadedState });

export type AppDispatch = ReturnType<typeof createStore>['dispatch'];
