// The returns policy. Its address is printed on the packing slip; no page links to it.
export function Returns() {
  return (
    <>
      <h1>Returns</h1>
      <p>Send anything back within 14 days for a full refund.</p>
    </>
  );
}
