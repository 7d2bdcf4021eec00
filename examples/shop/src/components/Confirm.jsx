// A button that asks in a dialog before it acts.
import { useRef } from 'react';

export function Confirm({ label, question, answer, onConfirm }) {
  const dialog = useRef();
  return (
    <>
      <button type="button" onClick={() => dialog.current.showModal()}>
        {label}
      </button>
      <dialog ref={dialog} aria-label={label}>
        <p>{question}</p>
        <form method="dialog" className="row">
          <button type="submit">Cancel</button>
          <button type="submit" className="danger" onClick={onConfirm}>
            {answer}
          </button>
        </form>
      </dialog>
    </>
  );
}
