// The frame around every page.
import { Link, NavLink, Outlet } from 'react-router';
import { useCart } from '../cart/store.jsx';
import { useSession } from '../session.jsx';
import { AccountMenu } from './AccountMenu.jsx';

export function Layout() {
  const { user } = useSession();
  const { count } = useCart();
  return (
    <>
      <header>
        <Link to="/" className="brand">
          Nook
        </Link>
        <nav aria-label="Main">
          <NavLink to="/">Products</NavLink>
          <NavLink to="/cart">Cart ({count})</NavLink>
          {user ? <AccountMenu /> : <NavLink to="/sign-in">Sign in</NavLink>}
        </nav>
      </header>
      <main>
        <Outlet />
      </main>
      <footer>Good things for a small desk.</footer>
    </>
  );
}
