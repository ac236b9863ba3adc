// The URLs that have params or a query. Routes, loaders and links all get them from here.
import { defineUrl } from 'redux-ahead';
import * as z from 'zod';

const search = z.object({ next: z.string().optional() });

export const signInUrl = defineUrl('/sign-in', { search });
export const signUpUrl = defineUrl('/sign-up', { search });
export const noteUrl = defineUrl('/notes/:id');
export const attachmentUrl = defineUrl('/attachments/:id');
