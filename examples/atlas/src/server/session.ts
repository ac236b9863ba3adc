// The whole session is one cookie, so any server can answer any visitor. There are no passwords and
// so nothing to forge. With real accounts, sign the cookie or keep only a session id in it.
import type { Request, Response } from 'express';
import { readCookie } from '../cookies';
import type { Visitor } from '../types';

const COOKIE = 'atlas-session';
const OPTIONS = { httpOnly: true, sameSite: 'lax' } as const;

export function readVisitor(request: Request): Visitor | null {
  const fields = new URLSearchParams(readCookie(request.headers.cookie, COOKIE));
  const name = fields.get('name');
  return name ? { name, favourites: fields.getAll('f') } : null;
}

export function writeVisitor(response: Response, visitor: Visitor | null): void {
  if (visitor) {
    const fields = new URLSearchParams([
      ['name', visitor.name],
      ...visitor.favourites.map((code) => ['f', code]),
    ]);
    response.cookie(COOKIE, fields.toString(), { ...OPTIONS, encode: String });
  } else response.clearCookie(COOKIE, OPTIONS);
  response.json(visitor);
}
