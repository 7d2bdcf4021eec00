// Stands in for data that is still loading or failed to load.
export function Pending({ error }) {
  return error ? <p role="alert">{error.message}</p> : <p aria-busy="true">Loading…</p>;
}
