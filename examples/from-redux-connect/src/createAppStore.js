import { combineReducers, createStore } from 'redux';
import { reducer } from 'redux-ahead/react-router-5'; // was 'redux-connect'

export const createAppStore = (state) => createStore(combineReducers({ reduxAsyncConnect: reducer }), state);
