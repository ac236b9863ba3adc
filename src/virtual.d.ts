declare module 'virtual:redux-ahead' {
  /** The app's `index.html`, for `createHandler`. Its entry script runs before the stream ends. */
  export const template: string;
  /** The CSS and the code of each lazy module, for `createHandler`. */
  export const assets: Record<string, { css: string[]; modules: string[] }>;
}
