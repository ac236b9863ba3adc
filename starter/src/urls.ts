// Routes, loaders and links share these, so a link with a wrong param does not compile.
import { defineUrl } from 'redux-ahead';
import * as z from 'zod';
import { filterSchema } from './schemas';

export const listUrl = defineUrl('/', { search: filterSchema });
export const bookUrl = defineUrl('/books/:id', { params: z.object({ id: z.coerce.number().int() }) });
export const newBookUrl = defineUrl('/books/new');
