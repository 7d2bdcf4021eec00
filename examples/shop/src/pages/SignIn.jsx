// Signs in, then returns to the page that asked for it.
import { useState } from 'react';
import { Navigate, useLocation } from 'react-router';
import { Field } from '../components/Field.jsx';
import { useSession } from '../session.jsx';

export function SignIn() {
  const { user, signIn } = useSession();
  const { state } = useLocation();
  const [errors, setErrors] = useState({});
  if (user) return <Navigate to={state?.from ?? '/'} replace />;

  function submit(event) {
    event.preventDefault();
    const { email, password } = Object.fromEntries(new FormData(event.target));
    if (!email.includes('@')) return setErrors({ email: 'Enter your email address.' });
    signIn({ email, password }).catch((error) => setErrors({ password: error.message }));
  }

  return (
    <form onSubmit={submit} noValidate>
      <h1>Sign in</h1>
      <Field label="Email" name="email" type="email" autoComplete="username" error={errors.email} />
      <Field label="Password" name="password" type="password" autoComplete="current-password" error={errors.password} />
      <button type="submit" className="primary">
        Sign in
      </button>
    </form>
  );
}
