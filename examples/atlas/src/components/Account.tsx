import { Link, useForm, useLoader } from 'redux-ahead';
import { session } from '../loaders';
import { signOut } from '../mutations';
import { signInUrl } from '../urls';

export function Account() {
  const visitor = useLoader(session).data;
  const { props, error } = useForm(signOut);
  if (!visitor) {
    return (
      <div className="account">
        <Link to={signInUrl.href()} className="button">
          Sign in
        </Link>
      </div>
    );
  }
  return (
    <form className="account" {...props}>
      <strong>{visitor.name}</strong>
      <button>Sign out</button>
      {error && <p role="alert">Not signed out. {error.message}</p>}
    </form>
  );
}
