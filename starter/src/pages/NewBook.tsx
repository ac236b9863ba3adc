import { useForm } from 'redux-ahead';
import { addBook } from '../books';
import { shelfSchema } from '../schemas';
import type { Draft } from '../schemas';

/** This form also works before the script has loaded. The same mutation then runs on the server. */
export function NewBook() {
  const { props, values, issues, error, pending } = useForm(addBook);

  const field = (name: keyof Draft) => ({
    name,
    id: name,
    defaultValue: values[name],
    'aria-invalid': !!issues[name],
    'aria-describedby': issues[name] && `${name}-issue`,
  });
  const issue = (name: keyof Draft) =>
    issues[name] && (
      <p id={`${name}-issue`} role="alert">
        {issues[name]}
      </p>
    );

  return (
    <form {...props} className="card">
      <title>Add a book · Bookshelf</title>
      <h1>Add a book</h1>

      <label htmlFor="title">Title</label>
      <input {...field('title')} autoComplete="off" />
      {issue('title')}

      <label htmlFor="author">Author</label>
      <input {...field('author')} />
      {issue('author')}

      <label htmlFor="shelf">Shelf</label>
      <select {...field('shelf')}>
        {shelfSchema.options.map((shelf) => (
          <option key={shelf}>{shelf}</option>
        ))}
      </select>
      {issue('shelf')}

      <label htmlFor="notes">Notes (optional)</label>
      <textarea {...field('notes')} rows={3} />
      {issue('notes')}

      {error && <p role="alert">The book was not saved. Please try again.</p>}
      <button disabled={pending}>{pending ? 'Saving…' : 'Save'}</button>
    </form>
  );
}
