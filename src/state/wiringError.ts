/**
 * An error for wiring that is wrong wherever the app runs, so that it is met in development first. Give `cure` as
 * `process.env.NODE_ENV !== 'production' && '…'`, which keeps that text out of production bundles.
 */
export const wiringError = (cause: string, cure: string | false, Kind: ErrorConstructor = Error): Error =>
  new Kind(`redux-ahead: ${cause}.${cure ? ` ${cure}` : ''}`);
