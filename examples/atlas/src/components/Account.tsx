import { Link, useLoader } from 'redux-ahead';
import { session } from '../loaders';
import { useAppDispatch } from '../store/hooks';
import { signOut } from '../store/visitor';
import { useAttempt } from './useAttempt';

export function Account() {
  const visitor = useLoader(session).data;
  const dispatch = useAppDispatch();
  const { attempt, failure } = useAttempt();
  return (
    <div className="account">
      {visitor ? (
        <>
          <strong>{visitor.name}</strong>
          <button onClick={() => attempt(() => dispatch(signOut()))}>Sign out</button>
          {failure && <p role="alert">Not signed out. {failure}</p>}
        </>
      ) : (
        <Link to="/sign-in" className="button">
          Sign in
        </Link>
      )}
    </div>
  );
}
