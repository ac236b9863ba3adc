/** Set by `npm run test:all`. Without it, generated tests and version matrices run a seeded sample. */
export const isFullRun = !!process.env.FULL_RUN;
