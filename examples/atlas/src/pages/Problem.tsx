import type { ReactNode } from 'react';
import { useLocation } from 'react-router';
import { Link, Status, useLoadError } from 'redux-ahead';

function Problem({ status, title, children }: { status: number; title: string; children: ReactNode }) {
  return (
    <div className="problem">
      <title>{`${title} · Atlas`}</title>
      <p className="status">{status}</p>
      <h1>{title}</h1>
      {children}
    </div>
  );
}

export function NotFound() {
  return (
    <Status code={404}>
      <Problem status={404} title="Not on the map">
        <p className="lead">The atlas has nothing at this address.</p>
        <Link to="/" className="button primary">
          See the regions
        </Link>
      </Problem>
    </Status>
  );
}

export function Failure({ status = 500 }: { status?: number }) {
  const { pathname, search } = useLocation();
  return (
    <Problem status={status} title="Something went wrong">
      <p className="lead">This page could not be loaded. If the API is set to failing, set it back first.</p>
      {/* A link to the page that is shown loads it again. */}
      <Link to={pathname + search} className="button primary">
        Try again
      </Link>
    </Problem>
  );
}

export function ErrorPage() {
  const status = useLoadError()?.status;
  return status === 404 ? <NotFound /> : <Failure status={status} />;
}
