// Reads the body of a post, within limits on its size, its time and its number of fields. The platform parses it.
import { readFields } from '../forms/fields';
import type { Fields } from '../forms/fields';
import { LimitError, startDeadline } from './failures';

export const DEFAULT_MAX_FORM_SIZE: number = 10 * 2 ** 20;
/** Parsing takes time and memory for each field, however small. */
const MAX_FIELDS = 5000;
/** Characters before the content of a multipart field. */
const MAX_PART_HEAD = 16_384;
/** Milliseconds without a byte. */
const MAX_SILENCE = 20_000;

const URL_ENCODED = 'application/x-www-form-urlencoded';

interface Encoding {
  /** Written anew, so that the parser splits the body where its fields were counted. */
  contentType: string;
  separator: string;
  /** How many more separators there are than fields. */
  surplus: number;
}

function encodingOf({ headers }: Request): Encoding {
  const header = headers.get('Content-Type') ?? '';
  const type = header.split(';')[0]?.trim().toLowerCase();
  if (type === URL_ENCODED) return { contentType: type, separator: '&', surplus: -1 };
  if (type !== 'multipart/form-data') {
    throw new LimitError(`redux-ahead: a form must be sent as multipart/form-data or ${URL_ENCODED}.`, 415);
  }
  const [, quoted, boundary = quoted] =
    /;\s*boundary=(?:"([^"\\]{1,70})"|([^\s";\\]{1,70})(?![^\s;]))/i.exec(header) ?? [];
  if (!boundary) throw new LimitError("redux-ahead: the form's Content-Type has no valid boundary.", 400);
  return { contentType: `${type}; boundary="${boundary}"`, separator: `--${boundary}`, surplus: 1 };
}

interface Limits {
  maxFormSize: number;
  renderTimeout: number;
}

const tooLarge = (maxFormSize: number): LimitError =>
  new LimitError(
    `redux-ahead: the form is over the limit of ${maxFormSize} bytes. Send a smaller file, or raise maxFormSize.`,
    413,
  );

/** One buffer that grows, since a list of chunks of one byte would take a hundred times their size. */
// @mutant body-buffer
function withRoom(bytes: Uint8Array<ArrayBuffer>, length: number, most: number): Uint8Array<ArrayBuffer> {
  if (length <= bytes.length) return bytes;
  const grown = new Uint8Array(Math.min(Math.max(length, 2 * bytes.length), most));
  grown.set(bytes);
  return grown;
}

export async function readBody(
  request: Request,
  { maxFormSize, renderTimeout }: Limits,
): Promise<Uint8Array<ArrayBuffer>> {
  if (Number(request.headers.get('Content-Length')) > maxFormSize) throw tooLarge(maxFormSize);
  if (request.bodyUsed) {
    throw new Error(
      'redux-ahead: something has read the body of this post before the handler. Let it read request.clone() instead.',
    );
  }
  const reader = request.body?.getReader();
  let bytes = new Uint8Array();
  if (!reader) return bytes;

  let length = 0;
  let isLate = false;
  // Cancelling also ends the read that is waiting.
  const stop = (): void => void reader.cancel().catch(() => {});
  const giveUp = (): void => {
    isLate = true;
    stop();
  };
  const clearDeadline = startDeadline('the post', renderTimeout, giveUp);
  let silence: ReturnType<typeof setTimeout> | undefined;
  request.signal.addEventListener('abort', stop);
  try {
    for (;;) {
      clearTimeout(silence);
      silence = setTimeout(giveUp, MAX_SILENCE);
      request.signal.throwIfAborted();
      const { done, value } = await reader.read().catch(() => {
        throw new LimitError('redux-ahead: the form broke off before its end. Send it again.', 400);
      });
      if (done) break;
      if (length + value.length > maxFormSize) throw tooLarge(maxFormSize);
      bytes = withRoom(bytes, length + value.length, maxFormSize);
      bytes.set(value, length);
      length += value.length;
    }
  } finally {
    clearTimeout(silence);
    clearDeadline();
    request.signal.removeEventListener('abort', stop);
    stop();
  }
  request.signal.throwIfAborted();
  if (isLate) {
    throw new LimitError(
      `redux-ahead: the form paused for ${MAX_SILENCE} ms, or took longer than renderTimeout, ${renderTimeout} ms. Send it again.`,
      408,
    );
  }
  return bytes.subarray(0, length);
}

const hasLongHead = (part: string): boolean =>
  part.startsWith('\r\n') &&
  part.length > MAX_PART_HEAD &&
  !part.slice(0, MAX_PART_HEAD).includes('\r\n\r\n');

/** Refuses what would cost the parser far more than its size. */
function checkParts(parts: readonly string[], { contentType, surplus }: Encoding): void {
  if (parts.length - 1 - surplus > MAX_FIELDS) {
    throw new LimitError(`redux-ahead: the form is over the limit of ${MAX_FIELDS} fields. Split it.`, 413);
  }
  if (contentType !== URL_ENCODED && parts.some(hasLongHead)) {
    throw new LimitError(
      `redux-ahead: the headers of a field are over the limit of ${MAX_PART_HEAD} characters. Shorten its name.`,
      413,
    );
  }
}

/** How a browser sends a file input with no file. workerd's parser makes an empty text of it. */
const EMPTY_FILE = /^\r\nContent-Disposition: form-data; name="([^"]*)"; filename=""/i;

const PLUS = 0x2b;
const SPACE = 0x20;

/** The parser would do this itself, but Node's takes forty bytes for each. */
function decodePluses(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === PLUS) bytes[at] = SPACE;
}

/** It rejects with a `LimitError` for whatever is the sender's fault. */
export async function readForm(
  request: Request,
  limits: Limits,
): Promise<{ fields: Fields; body: Uint8Array<ArrayBuffer> }> {
  const encoding = encodingOf(request);
  const bytes = await readBody(request, limits);
  const parts = new TextDecoder().decode(bytes).split(encoding.separator, MAX_FIELDS + 3);
  checkParts(parts, encoding);
  const emptyFiles = new Set(parts.flatMap((part) => EMPTY_FILE.exec(part)?.[1] ?? []));
  if (encoding.contentType === URL_ENCODED) decodePluses(bytes);
  const body = new Response(bytes, { headers: { 'Content-Type': encoding.contentType } });
  // The parser's own message may quote the body.
  const data = await body.formData().catch(() => {
    throw new LimitError("redux-ahead: the form's body does not fit its Content-Type.", 400);
  });
  return { fields: readFields(data, emptyFiles), body: bytes };
}
