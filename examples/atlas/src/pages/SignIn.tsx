import { useId } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { useAttempt } from '../components/useAttempt';
import { useAppDispatch } from '../store/hooks';
import { signIn } from '../store/visitor';

export function SignIn() {
  const { next = '/favourites' } = (useLocation().state ?? {}) as { next?: string };
  const navigate = useNavigate();
  const dispatch = useAppDispatch();
  const { attempt, failure } = useAttempt();
  const id = useId();

  async function submit(form: HTMLFormElement) {
    await dispatch(signIn(String(new FormData(form).get('name'))));
    await navigate(next, { replace: true });
  }

  return (
    <form
      className="card sign-in"
      onSubmit={(event) => {
        event.preventDefault();
        void attempt(() => submit(event.currentTarget));
      }}
    >
      <title>Sign in · Atlas</title>
      <h1>Sign in</h1>
      <p className="note">
        Any name will do. It stays in a cookie, with your favourites, until you sign out.
      </p>
      <label htmlFor={id}>Your name</label>
      <input id={id} name="name" required maxLength={40} autoComplete="nickname" />
      <button className="primary">Continue</button>
      {failure && <p role="alert">{failure}</p>}
    </form>
  );
}
