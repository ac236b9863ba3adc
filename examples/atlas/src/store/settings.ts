import { createSlice } from '@reduxjs/toolkit';
import type { PayloadAction } from '@reduxjs/toolkit';
import type { AppThunk } from '.';
import { readCookie } from '../cookies';

export const API_MODES = ['normal', 'slow', 'failing'] as const;

export interface Settings {
  api: (typeof API_MODES)[number];
  waterfall: boolean;
}

export const readSettings = (cookies?: string | null): Settings => ({
  api: API_MODES.find((mode) => mode === readCookie(cookies, 'atlas-api')) ?? 'normal',
  waterfall: readCookie(cookies, 'atlas-waterfall') !== 'false',
});

const slice = createSlice({
  name: 'settings',
  initialState: readSettings(),
  reducers: { changed: (state, { payload }: PayloadAction<Partial<Settings>>) => ({ ...state, ...payload }) },
});

export const settingsReducer = slice.reducer;

/** Settings are cookies too, so that the API and the next server render see them. */
export const changeSettings =
  (change: Partial<Settings>): AppThunk =>
  (dispatch) => {
    for (const [name, value] of Object.entries(change))
      document.cookie = `atlas-${name}=${value}; Path=/; SameSite=Lax`;
    dispatch(slice.actions.changed(change));
  };
