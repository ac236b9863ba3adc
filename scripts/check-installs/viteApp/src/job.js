export const job = 'done';
