import { Link, useForm, useUrl } from 'redux-ahead';
import { signIn, signUp } from '../mutations';
import { signInUrl, signUpUrl } from '../urls';
import { Field } from './Field';

function AccountForm({ isNew }: { isNew: boolean }) {
  const form = useForm(isNew ? signUp : signIn);
  const [url, otherUrl] = isNew ? [signUpUrl, signInUrl] : [signInUrl, signUpUrl];
  const [{ next }] = useUrl(url);
  const title = isNew ? 'Create an account' : 'Sign in';
  return (
    <form {...form.props} className="card narrow">
      <title>{title}</title>
      <h1>{title}</h1>
      <input type="hidden" name="next" value={next ?? ''} />
      <Field
        label="Name"
        name="name"
        autoComplete="username"
        defaultValue={form.values.name}
        issue={form.issues.name}
      />
      <Field
        label="Password"
        name="password"
        type="password"
        autoComplete={isNew ? 'new-password' : 'current-password'}
        issue={form.issues.password}
      />
      {form.error && <p role="alert">That did not work. Please try again.</p>}
      <footer>
        <button disabled={form.pending}>Continue</button>
        <Link to={otherUrl.href({}, { next })}>{isNew ? 'I have an account' : 'Create an account'}</Link>
      </footer>
    </form>
  );
}

export const SignIn = () => <AccountForm isNew={false} />;
export const SignUp = () => <AccountForm isNew />;
