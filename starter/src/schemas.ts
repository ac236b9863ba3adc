import * as z from 'zod';

export const shelfSchema = z.enum(['To read', 'Reading', 'Finished'], 'Choose a shelf.');

export const filterSchema = z.object({ q: z.string().optional(), shelf: shelfSchema.optional() });

// The form checks its fields with this. So does the API, which can be called without the form.
export const draftSchema = z.object({
  title: z.string().trim().min(1, 'Enter the title.').max(100, 'Use 100 characters or fewer.'),
  author: z.string().trim().min(1, 'Enter the author.').max(100, 'Use 100 characters or fewer.'),
  shelf: shelfSchema,
  notes: z.string().trim().max(1000, 'Use 1,000 characters or fewer.'),
});

export const bookSchema = draftSchema.extend({ id: z.number() });

export type Filter = z.infer<typeof filterSchema>;
export type Draft = z.infer<typeof draftSchema>;
export type Book = z.infer<typeof bookSchema>;
