// The API. A browser with no script sends a form twice on a double click, so each write here is safe to repeat.
import { randomUUID } from 'node:crypto';
import { initTRPC, TRPCError } from '@trpc/server';
import * as z from 'zod';
import { credentials, newAccount, newNote, noteId } from '../schemas';
import { addUser, beginSession, endSession, hasPassword, userOf } from './accounts';
import type { Exchange } from './accounts';
import { run, select } from './db';

const t = initTRPC.context<Exchange>().create();

const signedIn = t.procedure.use(async ({ ctx, next }) => {
  const user = await userOf(ctx.request);
  if (!user) throw new TRPCError({ code: 'UNAUTHORIZED' });
  return next({ ctx: { user } });
});

const NOTE = { id: z.string(), title: z.string(), text: z.string(), fileName: z.string().nullable() };
const NOTES = 'SELECT id, title, text, fileName FROM notes WHERE user = ?';

/** tRPC carries a file only in a FormData. */
const noteAsFormData = z
  .instanceof(FormData)
  .transform((form) => Object.fromEntries(form))
  .pipe(newNote);

export const router = t.router({
  user: t.procedure.query(async ({ ctx }) => (await userOf(ctx.request)) ?? null),

  signUp: t.procedure.input(newAccount).mutation(async ({ ctx, input: { name, password } }) => {
    await addUser(name, password);
    if (!(await hasPassword(name, password))) return { issues: { name: 'That name is taken.' } };
    await beginSession(ctx, name);
    return { name };
  }),

  signIn: t.procedure.input(credentials).mutation(async ({ ctx, input: { name, password } }) => {
    if (!(await hasPassword(name, password))) return { issues: { password: 'Wrong name or password.' } };
    await beginSession(ctx, name);
    return { name };
  }),

  signOut: t.procedure.mutation(({ ctx }) => endSession(ctx)),

  notes: signedIn.query(({ ctx }) => select(NOTE, `${NOTES} ORDER BY rowid DESC`, ctx.user)),

  note: signedIn.input(noteId).query(async ({ ctx, input }) => {
    const [note] = await select(NOTE, `${NOTES} AND id = ?`, ctx.user, input.id);
    if (!note) throw new TRPCError({ code: 'NOT_FOUND' });
    return note;
  }),

  addNote: signedIn.input(noteAsFormData).mutation(async ({ ctx, input: { title, text, attachment } }) => {
    const [fileName, file] = attachment ? [attachment.name, await attachment.arrayBuffer()] : [null, null];
    const fields = [ctx.user, title, text, fileName, file];
    await run('INSERT OR IGNORE INTO notes VALUES (?, ?, ?, ?, ?, ?)', randomUUID(), ...fields);
    const [note] = await select(
      NOTE,
      `${NOTES} AND title = ? AND text = ? AND fileName IS ? AND file IS ?`,
      ...fields,
    );
    return note ? { id: note.id } : { issues: { title: 'You already have a note with that title.' } };
  }),

  removeNote: signedIn.input(noteId).mutation(async ({ ctx, input }) => {
    await run('DELETE FROM notes WHERE user = ? AND id = ?', ctx.user, input.id);
  }),
});

export type Router = typeof router;
