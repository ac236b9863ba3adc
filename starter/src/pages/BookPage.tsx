import { Link, useLoaderValue } from 'redux-ahead';
import { book } from '../books';
import { listUrl } from '../urls';

export function BookPage() {
  const { title, author, shelf, notes } = useLoaderValue(book);
  return (
    <>
      <title>{`${title} · Bookshelf`}</title>
      <article className="card">
        <span className="shelf" data-shelf={shelf}>
          {shelf}
        </span>
        <h1>{title}</h1>
        <p className="muted">by {author}</p>
        {notes && <p className="notes">{notes}</p>}
      </article>
      <Link to={listUrl.href()}>See all books</Link>
    </>
  );
}
