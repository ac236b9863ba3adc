// The whole session is one cookie, so any server can answer any visitor. There are no passwords and
// so nothing to forge. With real accounts, sign the cookie or keep only a session id in it.
import type { Request, Response } from 'express';
import { readCookie } from '../cookies';

const COOKIE = 'atlas-session';
const OPTIONS = { httpOnly: true, sameSite: 'lax' } as const;

export interface Session {
  name: string;
  /** Those of the favourites. */
  codes: string[];
}

export const hasSession = (cookies: string | null): boolean => !!readCookie(cookies, COOKIE);

export function readSession(request: Request): Session | null {
  const fields = new URLSearchParams(readCookie(request.headers.cookie, COOKIE));
  const name = fields.get('name');
  return name ? { name, codes: fields.getAll('f') } : null;
}

export function writeSession(response: Response, session: Session | null): void {
  if (session) {
    const fields = new URLSearchParams([['name', session.name], ...session.codes.map((code) => ['f', code])]);
    response.cookie(COOKIE, fields.toString(), { ...OPTIONS, encode: String });
  } else response.clearCookie(COOKIE, OPTIONS);
}
