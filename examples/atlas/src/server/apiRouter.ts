import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import type { ErrorRequestHandler, Request, Response } from 'express';
import { readSettings } from '../store/settings';
import type { Visitor } from '../types';
import {
  countriesFrom,
  countriesIn,
  favouritesOf,
  findCountry,
  languages,
  regions,
  searchCountries,
  summariesOf,
} from './countries';
import { readSession, writeSession } from './session';
import type { Session } from './session';

const SLOW = 900;
const MAX_NAME = 40;
/** The layout's own calls never fail on purpose, so that the page can still be used. */
const SPARED = ['/regions', '/session'];

function refuse(status: number, message: string): never {
  throw Object.assign(new Error(message), { status });
}

const sessionOf = (request: Request) => readSession(request) ?? refuse(401, 'Sign in first.');
const countryOf = (code: string) => findCountry(code) ?? refuse(404, 'No country has that code.');

const visitorOf = (session: Session | null): Visitor | null =>
  session && { name: session.name, favourites: favouritesOf(session.codes) };

function save(response: Response, session: Session | null): void {
  writeSession(response, session);
  response.json(visitorOf(session));
}

export const apiRouter = express.Router();

apiRouter.use(express.json(), async (request, response, next) => {
  response.set({ 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' });
  const { api } = readSettings(request.headers.cookie);
  if (api === 'slow') await sleep(SLOW);
  if (api === 'failing' && !SPARED.includes(request.path)) refuse(500, 'The API is set to fail.');
  next();
});

apiRouter.get('/regions', (_, response) => response.json(regions));

apiRouter.get('/regions/:slug', ({ params }, response) =>
  response.json(regions.find(({ slug }) => slug === params.slug) ?? refuse(404, 'No region has that name.')),
);

apiRouter.get('/countries', ({ query: { codes, region, q, start } }, response) => {
  if (typeof codes === 'string') response.json(summariesOf(codes.split(',')));
  else if (typeof region === 'string') response.json(countriesIn(region));
  else if (typeof q === 'string') response.json(searchCountries(q));
  else if (/^\d+$/.test(String(start))) response.json(countriesFrom(Number(start)));
  else refuse(400, 'Give one of codes, region, q and start.');
});

apiRouter.get('/countries/:code', ({ params }, response) => response.json(countryOf(params.code)));

apiRouter.get('/languages', (_, response) => response.json(languages));

apiRouter
  .route('/session')
  .get((request, response) => response.json(visitorOf(readSession(request))))
  .put(({ body }, response) => {
    const name = typeof body?.name === 'string' ? body.name.trim() : '';
    if (!name || name.length > MAX_NAME) refuse(400, `Give a name of 1 to ${MAX_NAME} characters.`);
    save(response, { name, codes: [] });
  })
  .delete((_, response) => save(response, null));

apiRouter.get('/favourites', (request, response) => response.json(favouritesOf(sessionOf(request).codes)));

apiRouter.all('/favourites/:code', (request, response) => {
  if (request.method !== 'PUT' && request.method !== 'DELETE') refuse(405, 'Use PUT or DELETE.');
  const { name, codes } = sessionOf(request);
  const { code } = countryOf(request.params.code);
  const others = codes.filter((other) => other !== code);
  save(response, { name, codes: request.method === 'PUT' ? [...others, code] : others });
});

apiRouter.use(() => refuse(404, 'The API has no such address.'));

const answerError: ErrorRequestHandler = (error: Error & { status?: number }, _request, response, next) => {
  if (error.status) response.status(error.status).type('text').send(error.message);
  else next(error);
};
apiRouter.use(answerError);
