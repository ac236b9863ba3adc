import { useEffect, useRef } from 'react';
import { useLocation, useNavigate, useNavigationType } from 'react-router';

export function SearchBox() {
  const location = useLocation();
  const navigationType = useNavigationType();
  const navigate = useNavigate();
  const input = useRef<HTMLInputElement>(null);
  const text = location.pathname === '/search' ? (new URLSearchParams(location.search).get('q') ?? '') : '';

  // The page shown trails behind the typing, so it sets the field only after Back or a link.
  useEffect(() => {
    const field = input.current;
    if (field && (navigationType === 'POP' || document.activeElement !== field)) field.value = text;
  }, [text, navigationType]);

  function searchFor(q: string) {
    // The address bar is ahead of the page too. One search makes one history entry.
    void navigate(`/search?${new URLSearchParams({ q })}`, {
      replace: window.location.pathname === '/search',
    });
  }

  return (
    <form
      role="search"
      action="/search"
      onSubmit={(event) => {
        event.preventDefault();
        searchFor(input.current?.value ?? '');
      }}
    >
      <input
        ref={input}
        type="search"
        name="q"
        aria-label="Search"
        placeholder="Search countries and capitals"
        autoComplete="off"
        defaultValue={text}
        onChange={(event) => searchFor(event.target.value)}
      />
    </form>
  );
}
