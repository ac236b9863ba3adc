import { useDispatch } from 'react-redux';
import { invalidate, Link, Status, useLoadError } from 'redux-ahead';
import { listUrl } from '../urls';

export function NotFound() {
  return (
    <Status code={404}>
      <title>Not found · Bookshelf</title>
      <h1>Not found</h1>
      <p className="muted">There is nothing at this address.</p>
      <Link to={listUrl.href()}>See all books</Link>
    </Status>
  );
}

/** It takes a page's place when that page's loader fails. */
export function Problem() {
  const status = useLoadError()?.status;
  const dispatch = useDispatch();
  if (status === 404) return <NotFound />;
  // A query that the URL's schema refuses is a 400, and trying again would not help.
  const canRetry = status !== 400;
  return (
    <>
      <title>Something went wrong · Bookshelf</title>
      <h1>Something went wrong</h1>
      <p className="muted">This page could not be loaded.</p>
      {canRetry ? (
        <button onClick={() => dispatch(invalidate())}>Try again</button>
      ) : (
        <Link to={listUrl.href()}>See all books</Link>
      )}
    </>
  );
}
