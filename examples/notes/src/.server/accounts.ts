// The database has neither a password nor a session's token, only their hashes.
import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { parse, serialize } from 'cookie';
import * as z from 'zod';
import { run, select } from './db';

/** One request, and the headers of its response. */
export interface Exchange {
  request: Request;
  responseHeaders: Headers;
}

const SCRYPT = { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 };

const stretch = (password: string, salt: string) =>
  new Promise<Buffer>((resolve, reject) =>
    scrypt(password, salt, 32, SCRYPT, (error, key) => (error ? reject(error) : resolve(key))),
  );

/** It does nothing if the name is taken. */
export async function addUser(name: string, password: string) {
  const salt = randomBytes(16).toString('hex');
  const hash = await stretch(password, salt);
  await run('INSERT OR IGNORE INTO users VALUES (?, ?)', name, `${salt}:${hash.toString('hex')}`);
}

export async function hasPassword(name: string, password: string) {
  const [user] = await select({ password: z.string() }, 'SELECT password FROM users WHERE name = ?', name);
  const [salt = '', hash] = user?.password.split(':') ?? [];
  const given = await stretch(password, salt);
  return !!hash && timingSafeEqual(given, Buffer.from(hash, 'hex'));
}

const WEEK = 7 * 24 * 60 * 60;

const hashOf = (token: string) => createHash('sha256').update(token).digest('hex');
const sessionOf = (request: Request) => hashOf(parse(request.headers.get('Cookie') ?? '').session ?? '');

function setCookie({ request, responseHeaders }: Exchange, token: string, maxAge: number) {
  const secure = request.url.startsWith('https:');
  const cookie = serialize('session', token, { httpOnly: true, sameSite: 'lax', secure, path: '/', maxAge });
  responseHeaders.append('Set-Cookie', cookie);
}

export async function beginSession(exchange: Exchange, user: string) {
  const token = randomBytes(32).toString('hex');
  await run('DELETE FROM sessions WHERE expires < unixepoch()');
  await run('INSERT INTO sessions VALUES (?, ?, unixepoch() + ?)', hashOf(token), user, WEEK);
  setCookie(exchange, token, WEEK);
}

export async function endSession(exchange: Exchange) {
  await run('DELETE FROM sessions WHERE hash = ?', sessionOf(exchange.request));
  setCookie(exchange, '', 0);
}

export async function userOf(request: Request) {
  const sql = 'SELECT user FROM sessions WHERE hash = ? AND expires > unixepoch()';
  const [session] = await select({ user: z.string() }, sql, sessionOf(request));
  return session?.user;
}
