import { Outlet } from 'react-router';
import { Link, PageScroll, usePendingNavigation, useWrites } from 'redux-ahead';
import { Devtools } from 'redux-ahead/devtools';
import { listUrl, newBookUrl } from '../urls';

/** A write can fail after its form has left the screen. */
function Unsaved() {
  return useWrites().failed.map(({ id, error, dismiss }) => {
    // Only a refusal has `issues`, and only its messages are written for visitors.
    const reason = error.issues
      ? Object.values(error.issues).join(' ') || error.message
      : 'Please try again.';
    return (
      <p key={id} role="alert">
        A change was not saved. {reason} <button onClick={dismiss}>Forget it</button>
      </p>
    );
  });
}

export function Layout() {
  // The old page stays while the next one loads. If that takes a while, a bar says so.
  const pending = usePendingNavigation({ delay: 150, minimum: 300 });
  return (
    <>
      {pending && <div className="progress" role="progressbar" aria-label="Loading" />}
      <header>
        <Link to={listUrl.href()} className="brand">
          <img src="/favicon.svg" alt="" width={28} height={28} />
          Bookshelf
        </Link>
        <Link to={newBookUrl.href()} className="button">
          Add a book
        </Link>
      </header>
      <main>
        <Unsaved />
        <Outlet />
      </main>
      <PageScroll />
      {/* A production build leaves it out. */}
      <Devtools />
    </>
  );
}
