import { Link, useLoaderValue, useUrl } from 'redux-ahead';
import { books } from '../books';
import { shelfSchema } from '../schemas';
import { bookUrl, listUrl } from '../urls';

/** The filter is in the URL, so it survives a reload, and the loader follows it. */
function Filters() {
  const [{ q, shelf }, setSearch] = useUrl(listUrl);
  return (
    <form role="search" onSubmit={(event) => event.preventDefault()}>
      <input
        type="search"
        name="q"
        aria-label="Search by title or author"
        placeholder="Search by title or author"
        value={q ?? ''}
        onChange={(event) => setSearch({ q: event.target.value || undefined }, { replace: true })}
      />
      {/* With no script, Enter submits the form, and this keeps the shelf. */}
      {shelf && <input type="hidden" name="shelf" value={shelf} />}
      <nav aria-label="Shelves">
        {[undefined, ...shelfSchema.options].map((each) => (
          <Link
            key={each ?? 'All'}
            to={listUrl.href({}, { q, shelf: each })}
            aria-current={each === shelf}
            preventScrollReset
          >
            {each ?? 'All'}
          </Link>
        ))}
      </nav>
    </form>
  );
}

export function BookList() {
  // The route has loaded this already, so there is no loading state to handle.
  const list = useLoaderValue(books);
  return (
    <>
      <title>Your books · Bookshelf</title>
      <h1>Your books</h1>
      <Filters />
      <ul className="books">
        {list.map(({ id, title, author, shelf }) => (
          <li key={id}>
            <Link to={bookUrl.href({ id })} prefetch="intent">
              <strong>{title}</strong> <span className="muted">{author}</span>{' '}
              <span className="shelf" data-shelf={shelf}>
                {shelf}
              </span>
            </Link>
          </li>
        ))}
      </ul>
      <p role="status" className="muted">
        {list.length === 1 ? '1 book' : `${list.length || 'No'} books`}
      </p>
    </>
  );
}
