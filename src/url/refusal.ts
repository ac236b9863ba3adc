/** A schema has refused a URL's params, with 404, or its query, with 400. The visitor may read the message. */
export class RefusedUrl extends Error {
  constructor(
    message: string,
    readonly status: 400 | 404,
    options: ErrorOptions,
  ) {
    super(message, options);
  }
}
