import { useId } from 'react';
import { useForm } from 'redux-ahead';
import { signIn } from '../mutations';

export function SignIn() {
  const { props, values, issues, error, pending } = useForm(signIn);
  const problem = issues.name ?? error?.message;
  const id = useId();
  return (
    <form className="card sign-in" {...props}>
      <title>Sign in · Atlas</title>
      <h1>Sign in</h1>
      <p className="note">
        Any name will do. It stays in a cookie, with your favourites, until you sign out.
      </p>
      <label htmlFor={id}>Your name</label>
      <input id={id} name="name" defaultValue={values.name} required maxLength={40} autoComplete="nickname" />
      <button className="primary" disabled={pending}>
        Continue
      </button>
      {problem && <p role="alert">{problem}</p>}
    </form>
  );
}
