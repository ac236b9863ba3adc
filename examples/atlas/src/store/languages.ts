// A request action that a saga answers. The library knows it by the suffixes alone.
import { createAction, createReducer, miniSerializeError } from '@reduxjs/toolkit';
import type { SerializedError } from '@reduxjs/toolkit';
import type { SagaIterator } from 'redux-saga';
import { call, put, takeLatest } from 'redux-saga/effects';
import { TIMEOUT } from '../api';
import type { Api } from '../api';
import type { Language } from '../types';

export const languagesRequested = createAction('LANGUAGES_REQUESTED');
const languagesLoaded = createAction<Language[]>('LANGUAGES_SUCCESS');
const languagesFailed = createAction<SerializedError>('LANGUAGES_FAILED');

export const languagesReducer = createReducer<Language[]>([], (builder) =>
  builder.addCase(languagesLoaded, (_, { payload }) => payload),
);

function* fetchLanguages(api: Api): SagaIterator {
  try {
    yield put(languagesLoaded(yield call(api.languages, { signal: AbortSignal.timeout(TIMEOUT) })));
  } catch (error) {
    // The state goes into the HTML, where a stack has no place.
    const { name, message } = miniSerializeError(error);
    yield put(languagesFailed({ name, message }));
  }
}

export function* languagesSaga(api: Api): SagaIterator {
  yield takeLatest(languagesRequested.type, fetchLanguages, api);
}
