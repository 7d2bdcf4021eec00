// The signed-in user's profile.
import { useState } from 'react';
import { Field } from '../components/Field.jsx';
import { useSession } from '../session.jsx';

export function Account() {
  const { user, saveProfile } = useSession();
  const [outcome, setOutcome] = useState({});

  function submit(event) {
    event.preventDefault();
    const form = new FormData(event.target);
    saveProfile({ name: form.get('name'), newsletter: form.has('newsletter') }).then(
      () => setOutcome({ message: 'Profile saved.' }),
      (error) => setOutcome({ error: error.message }),
    );
  }

  return (
    <form onSubmit={submit}>
      <h1>Your profile</h1>
      <p className="muted">Signed in as {user.email}</p>
      <Field label="Name" name="name" defaultValue={user.name} error={outcome.error} />
      <p>
        <label>
          <input type="checkbox" name="newsletter" defaultChecked={user.newsletter} /> Send me the newsletter
        </label>
      </p>
      <button type="submit" className="primary">
        Save
      </button>
      <p role="status">{outcome.message}</p>
    </form>
  );
}
