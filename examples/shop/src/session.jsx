// Who is signed in, and the guard for pages that need someone.
import { createContext, useContext, useEffect, useState } from 'react';
import { Navigate, Outlet, useLocation } from 'react-router';
import { request } from './api.js';

const SessionContext = createContext();

export const useSession = () => useContext(SessionContext);

export function SessionProvider({ children }) {
  const [session, setSession] = useState();
  useEffect(() => {
    request('GET', '/session').then(setSession, () => setSession({ user: null }));
  }, []);
  if (!session) return null;

  const value = {
    user: session.user,
    signIn: (credentials) => request('POST', '/session', credentials).then(setSession),
    saveProfile: (profile) => request('PATCH', '/session', profile).then(setSession),
    signOut: () => request('DELETE', '/session').then(setSession),
  };
  return <SessionContext value={value}>{children}</SessionContext>;
}

export function RequireUser() {
  const { user } = useSession();
  const { pathname } = useLocation();
  return user ? <Outlet /> : <Navigate to="/sign-in" state={{ from: pathname }} replace />;
}
