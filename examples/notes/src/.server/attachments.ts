import * as z from 'zod';
import { userOf } from './accounts';
import { select } from './db';

/** Always as a download, since a file that opened on this site could run a script there. */
export async function sendAttachment(request: Request, id: string) {
  const [note] = await select(
    { fileName: z.string(), file: z.instanceof(ArrayBuffer) },
    'SELECT fileName, file FROM notes WHERE user = ? AND id = ? AND file NOT NULL',
    (await userOf(request)) ?? null,
    id,
  );
  if (!note) return new Response('There is no such attachment.', { status: 404 });
  const name = encodeURIComponent(note.fileName).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return new Response(note.file, {
    headers: {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename*=UTF-8''${name}`,
      'Cache-Control': 'no-store',
    },
  });
}
