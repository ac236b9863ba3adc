/** Characters. Escaping can make a text six times as long, so a large one is never escaped at once. */
const PIECE = 2 ** 16;

const isHighSurrogate = (code: number): boolean => code >= 0xd800 && code < 0xdc00;

/** Makes JSON safe inside any `<script>`, as data or as code. No piece ends within a character. */
export function* escapeJson(json: string): Generator<string> {
  // Three plain searches are several times faster than one by pattern, and most states have none of these.
  const isSafe = !json.includes('<') && !json.includes('\u2028') && !json.includes('\u2029');
  if (isSafe) {
    yield json;
    return;
  }
  for (let start = 0; start < json.length;) {
    const end = start + PIECE + Number(isHighSurrogate(json.charCodeAt(start + PIECE - 1)));
    yield json
      .slice(start, end)
      .replace(/</g, '\\u003c')
      .replace(/\u2028/g, '\\u2028')
      .replace(/\u2029/g, '\\u2029');
    start = end;
  }
}
