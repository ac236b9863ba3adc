import { createClient } from '@libsql/client';
import type { InValue } from '@libsql/client';
import * as z from 'zod';

const db = createClient({ url: process.env.DATABASE_URL ?? 'file:notes.db' });

await db.executeMultiple(`
  CREATE TABLE IF NOT EXISTS users (name TEXT PRIMARY KEY, password TEXT NOT NULL);
  CREATE TABLE IF NOT EXISTS sessions (hash TEXT PRIMARY KEY, user TEXT NOT NULL, expires INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS notes (
    id TEXT PRIMARY KEY, user TEXT NOT NULL, title TEXT NOT NULL, text TEXT NOT NULL, fileName TEXT, file BLOB,
    UNIQUE (user, title)
  );
`);

export const run = (sql: string, ...args: InValue[]) => db.execute({ sql, args });

/** The rows of a query, typed by the schemas of their columns. */
export async function select<Columns extends z.ZodRawShape>(
  columns: Columns,
  sql: string,
  ...args: InValue[]
) {
  return z.array(z.object(columns)).parse((await run(sql, ...args)).rows);
}
