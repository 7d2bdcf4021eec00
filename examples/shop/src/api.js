// Talks to the JSON API.
import { useEffect, useState } from 'react';

export async function request(method, path, body) {
  const response = await fetch(`/api${path}`, {
    method,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const data = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(data.error ?? 'The shop is not answering.');
  return data;
}

/** Gives `{}` at first, then `{ data }` or `{ error }`. */
export function useResource(path) {
  const [state, setState] = useState({});
  useEffect(() => {
    let current = true;
    request('GET', path).then(
      (data) => current && setState({ data }),
      (error) => current && setState({ error }),
    );
    return () => {
      current = false;
    };
  }, [path]);
  return state;
}
