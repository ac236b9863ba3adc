import { Outlet } from 'react-router';
import { Link, PageScroll, Status, useForm, useLoaderValue, useLoadError } from 'redux-ahead';
import { user } from '../loaders';
import { signOut } from '../mutations';

function SignOut({ name }: { name: string }) {
  const form = useForm(signOut);
  return (
    <form {...form.props}>
      <span>{name}</span>
      <button className="quiet">{form.error ? 'Try again to sign out' : 'Sign out'}</button>
    </form>
  );
}

export function Layout() {
  const name = useLoaderValue(user);
  return (
    <>
      <header>
        <Link to="/">Notes</Link>
        {name && <SignOut name={name} />}
      </header>
      <main>
        <Outlet />
      </main>
      <PageScroll />
    </>
  );
}

export const NotFound = () => (
  <Status code={404}>
    <h1>Nothing here</h1>
    <Link to="/">Back to your notes</Link>
  </Status>
);

export function Problem() {
  if (useLoadError()?.status === 404) return <NotFound />;
  return <p role="alert">This page could not be loaded. Please try again.</p>;
}
