// The signed-in user's menu.
import { useState } from 'react';
import { Link } from 'react-router';
import { useSession } from '../session.jsx';

export function AccountMenu() {
  const { signOut } = useSession();
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  const closeOnEscape = (event) => event.key === 'Escape' && close();
  return (
    <div className="menu">
      <button
        type="button"
        aria-haspopup="menu"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        onKeyDown={closeOnEscape}
      >
        Account
      </button>
      {open && (
        <div role="menu" aria-label="Account" onClick={close} onKeyDown={closeOnEscape}>
          <Link role="menuitem" to="/orders">
            Orders
          </Link>
          <Link role="menuitem" to="/account">
            Profile
          </Link>
          <button role="menuitem" type="button" onClick={signOut}>
            Sign out
          </button>
        </div>
      )}
    </div>
  );
}
