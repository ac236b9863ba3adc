import { Link, useLoadError } from 'redux-ahead';
import { homeUrl } from './urls';

export const Welcome = () => (
  <section className="message">
    <h1>Your notebook</h1>
    <p>Pick a note or start a new one.</p>
  </section>
);

export function Problem() {
  const error = useLoadError();
  const isMissing = error?.status === 404;
  return (
    <section className="message">
      <h1>{isMissing ? 'Nothing here' : 'Something went wrong'}</h1>
      <p>{isMissing ? 'There is no note at this address. It may have been deleted.' : error?.message}</p>
      <Link to={homeUrl.href()}>Back to the notebook</Link>
    </section>
  );
}
