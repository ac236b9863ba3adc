// These run on the server for the first page, and in the browser from then on.
import { redirect } from 'react-router';
import { defineLoader, defineMutation } from 'redux-ahead';
import { draftSchema } from './schemas';
import { bookUrl, listUrl } from './urls';

export const books = defineLoader({
  key: 'books',
  args: listUrl.read,
  promise: ({ args, helpers, signal }) => helpers.api.list(args, signal),
});

export const book = defineLoader({
  key: 'book',
  args: bookUrl.read,
  promise: ({ args, helpers, signal }) => helpers.api.get(args.id, signal),
});

export const addBook = defineMutation({
  key: 'addBook',
  input: draftSchema,
  async promise(draft, { helpers }) {
    const { id } = await helpers.api.add(draft);
    return redirect(bookUrl.href({ id }));
  },
  // Every cached list is now out of date, whatever its filter.
  invalidates: books,
});
