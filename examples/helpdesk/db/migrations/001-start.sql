create table users (
  id serial primary key,
  email text not null unique,
  password_hash text not null,
  sign_in_code text,
  name text not null,
  role text not null check (role in ('agent', 'customer'))
);

create table sessions (
  token uuid primary key default gen_random_uuid(),
  user_id integer not null references users
);

create table tickets (
  id serial primary key,
  owner_id integer not null references users,
  subject text not null,
  is_closed boolean not null default false
);
