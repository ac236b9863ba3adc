import { defineUrl } from 'redux-ahead';

export const homeUrl = defineUrl('/');
export const noteUrl = defineUrl('/notes/:id');
