import { useEffect, useRef } from 'react';
import { useUrl } from 'redux-ahead';
import { searchUrl } from '../urls';

/** The query is the field's only state. One search makes one history entry. */
export function SearchBox() {
  const [{ q }, setSearch] = useUrl(searchUrl);
  const search = (text: string) => setSearch({ q: text }, { replace: q !== undefined });

  // React tells nobody of what was typed before the script came.
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const { value, defaultValue } = field.current!;
    if (value !== defaultValue) search(value);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once
  }, []);

  return (
    <form role="search" action={searchUrl.href()} onSubmit={(event) => event.preventDefault()}>
      <input
        ref={field}
        type="search"
        name="q"
        aria-label="Search"
        placeholder="Search countries and capitals"
        autoComplete="off"
        value={q ?? ''}
        onChange={(event) => search(event.target.value)}
      />
    </form>
  );
}
