// Signs users in and out with a cookie, and edits their profile.
import { randomUUID } from 'node:crypto';
import { Router } from 'express';
import { users } from './data.js';

const sessions = new Map();

const tokenOf = (request) => /(?:^|; )session=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1];
const profileOf = ({ name, email, newsletter }) => ({ name, email, newsletter });

export function requireUser(request, response, next) {
  request.user = sessions.get(tokenOf(request));
  if (!request.user) return response.status(401).json({ error: 'Sign in first.' });
  next();
}

export const sessionRoutes = Router();

sessionRoutes.get('/', (request, response) => {
  const user = sessions.get(tokenOf(request));
  response.json({ user: user ? profileOf(user) : null });
});

sessionRoutes.post('/', (request, response) => {
  const { email, password } = request.body;
  const user = users.find((candidate) => candidate.email === email && candidate.password === password);
  if (!user) return response.status(401).json({ error: 'Wrong email or password.' });
  const token = randomUUID();
  sessions.set(token, user);
  response.cookie('session', token, { httpOnly: true, sameSite: 'lax' }).json({ user: profileOf(user) });
});

sessionRoutes.patch('/', requireUser, (request, response) => {
  const { name, newsletter } = request.body;
  if (!name?.trim()) return response.status(422).json({ error: 'Enter your name.' });
  Object.assign(request.user, { name: name.trim(), newsletter: Boolean(newsletter) });
  response.json({ user: profileOf(request.user) });
});

sessionRoutes.delete('/', (request, response) => {
  sessions.delete(tokenOf(request));
  response.clearCookie('session').json({ user: null });
});
