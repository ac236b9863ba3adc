import { isInvalid } from 'redux-ahead';
import { ZodError } from 'zod';
import type { Api } from './api';
import { openDb } from './db.server';
import { draftSchema, filterSchema } from './schemas';

const MAX_BODY = 10_000;

async function readJson(request: Request): Promise<unknown> {
  // No form on another site can send this type.
  if (request.headers.get('Content-Type') !== 'application/json') throw new Response(null, { status: 415 });
  const length = Number(request.headers.get('Content-Length') ?? Infinity);
  if (length > MAX_BODY) throw new Response(null, { status: 413 });
  return request.json().catch(() => null);
}

async function callDb(db: Api, request: Request) {
  const { pathname, searchParams } = new URL(request.url);
  const endpoint = `${request.method} ${pathname}`;
  const id = /^GET \/api\/books\/(\d+)$/.exec(endpoint)?.[1];

  if (id) return db.get(Number(id));
  if (endpoint === 'GET /api/books') return db.list(filterSchema.parse(Object.fromEntries(searchParams)));
  if (endpoint === 'POST /api/books') return db.add(draftSchema.parse(await readJson(request)));
  throw new Response(null, { status: 404 });
}

/** Answers the client in api.ts. */
export async function answerApi(request: Request): Promise<Response> {
  const headers = new Headers({ 'Cache-Control': 'no-store' });
  try {
    const result = await callDb(openDb(request, headers), request);
    return Response.json(result ?? null, { headers });
  } catch (error) {
    if (error instanceof Response) return new Response(null, { status: error.status, headers });
    if (isInvalid(error)) return Response.json(error.issues, { status: 422, headers });
    if (error instanceof ZodError) {
      // From your own client, this means that it and the schema disagree.
      if (import.meta.env.DEV) console.error(`${request.method} ${request.url} was refused:`, error.message);
      return Response.json(error.issues, { status: 400, headers });
    }
    throw error;
  }
}
