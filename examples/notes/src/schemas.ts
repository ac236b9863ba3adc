// The forms check their fields with these, and so does the API, which anyone can call without a form.
import * as z from 'zod';

const name = z.string().trim().toLowerCase();

export const credentials = z.object({
  name: name.min(1, 'Enter your name.').max(24, 'No name is that long.'),
  password: z.string().min(1, 'Enter your password.').max(200, 'No password is that long.'),
});

export const newAccount = z.object({
  name: name.regex(/^[a-z0-9]{2,24}$/, 'Use 2 to 24 letters or digits.'),
  password: z.string().min(8, 'Use at least 8 characters.').max(200, 'Use at most 200 characters.'),
});

export const newNote = z.object({
  title: z.string().trim().min(1, 'Give it a title.').max(80, 'Use at most 80 characters.'),
  // A FormData turns line breaks into CRLF on its way to the API.
  text: z
    .string()
    .overwrite((text) => text.replaceAll('\r\n', '\n'))
    .max(10_000, 'Use at most 10,000 characters.'),
  attachment: z.file().max(2_000_000, 'Choose a file of at most 2 MB.').optional(),
});

export const noteId = z.object({ id: z.string() });
