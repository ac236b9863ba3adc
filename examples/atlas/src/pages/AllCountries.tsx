import { useEffect, useRef } from 'react';
import { Link, useInfiniteLoader } from 'redux-ahead';
import { CountryList } from '../components/CountryList';
import { allCountries } from '../loaders';
import { allCountriesUrl } from '../urls';

/** Calls `onNear` when it comes within half a screen of the viewport, or is there already when it mounts. */
function Sentinel({ onNear }: { onNear: () => unknown }) {
  const ref = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && onNear(), {
      rootMargin: '50%',
    });
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, [onNear]);
  return (
    <p ref={ref} className="note list-end" role="status">
      Loading more…
    </p>
  );
}

export function AllCountries() {
  const { pages, listRef, hasMore, loadMore, hasPrevious, loadPrevious, error } =
    useInfiniteLoader(allCountries);
  return (
    <>
      <title>All countries · Atlas</title>
      <h1>All countries</h1>
      <p className="lead">{pages[0]?.total} countries and territories, from A to Z.</p>
      <nav aria-label="Start at" className="index">
        {pages[0]?.index.map(({ start, letters }) => (
          <Link key={start} to={allCountriesUrl.href({}, { start })} className="button">
            {letters}
          </Link>
        ))}
      </nav>
      {hasPrevious && (
        <p className="list-start">
          <button onClick={loadPrevious}>
            {error ? 'Try the earlier countries again' : 'Show earlier countries'}
          </button>
        </p>
      )}
      <CountryList ref={listRef} countries={pages.flatMap((page) => page.countries)} />
      {error ? (
        <p role="alert" className="list-end">
          More countries could not be loaded. <button onClick={loadMore}>Try again</button>
        </p>
      ) : (
        hasMore && <Sentinel key={pages.length} onNear={loadMore} />
      )}
    </>
  );
}
