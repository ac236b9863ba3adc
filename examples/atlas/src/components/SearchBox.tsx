import { useEffect, useRef } from 'react';
import { useSearchParams } from 'redux-ahead';

/** The query is the field's only state. One search makes one history entry. */
export function SearchBox() {
  const [params, setParams] = useSearchParams();
  const text = params.get('q') ?? '';
  const search = (q: string) => setParams({ q }, { replace: params.has('q') });

  // React tells nobody of what was typed before the script came.
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const { value, defaultValue } = field.current!;
    if (value !== defaultValue) search(value);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once
  }, []);

  return (
    <form role="search" action="/search" onSubmit={(event) => event.preventDefault()}>
      <input
        ref={field}
        type="search"
        name="q"
        aria-label="Search"
        placeholder="Search countries and capitals"
        autoComplete="off"
        value={text}
        onChange={(event) => search(event.target.value)}
      />
    </form>
  );
}
