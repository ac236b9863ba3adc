import { Form, Outlet, useNavigation } from 'react-router';
import { Link, NavLink, PageScroll, useLoaderValue } from 'redux-ahead';
import { notes } from './loaders';
import { homeUrl, noteUrl } from './urls';

export function Layout() {
  const isBusy = useNavigation().state !== 'idle';
  return (
    <div className="layout">
      <PageScroll />
      {isBusy && <div className="progress" role="progressbar" aria-label="Loading" />}
      <aside>
        <header>
          <Link to={homeUrl.href()}>Notebook</Link>
          <Form method="post">
            <button disabled={isBusy}>New note</button>
          </Form>
        </header>
        <nav aria-label="Notes">
          {useLoaderValue(notes).map(({ id, title, body, isPinned }) => (
            <NavLink key={id} to={noteUrl.href({ id })} prefetch="intent">
              <strong>{title}</strong>
              {isPinned && <mark>Pinned</mark>}
              <small>{body || 'Empty'}</small>
            </NavLink>
          ))}
        </nav>
      </aside>
      <main>
        <Outlet />
      </main>
    </div>
  );
}
