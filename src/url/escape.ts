// Carries any text through a path. Percent-encoding alone does not: browsers resolve "." and "..", an empty segment
// vanishes, and React Router reads the text "%2F" as a slash, drops backslashes between nested routes, and matches no
// line break with a splat. Ordinary text is left alone.

/** Each of these gets one more "~" in front, so that none of them is empty, "." or "..". */
const VANISHING = /^~*\.{0,2}$/;

/** With the `u` flag, the range matches only half of a pair that stands alone, which `encodeURIComponent` refuses. */
const UNSAFE = /[\n\r\\\u2028\u2029\ud800-\udfff]/gu;

/** With no "~", it stands for a character. Text that looks like it gets one more. */
const CODE = /%(~*)(2F|0A|0D|5C|u202[89]|uD[89A-F][\dA-F]{2})/g;

function codeOf(character: string): string {
  const digits = character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
  return digits.length > 2 ? `%u${digits}` : `%${digits}`;
}

/** The segment, percent-encoded, that `readSegment` turns into `text` once the router has decoded it. */
export function writeSegment(text: string): string {
  if (VANISHING.test(text)) return `~${text}`;
  return encodeURIComponent(text.replace(CODE, '%~$1$2').replace(UNSAFE, codeOf));
}

export function readSegment(segment: string): string {
  if (VANISHING.test(segment)) return segment.replace('~', '');
  return segment.replace(CODE, (_, tildes: string, code: string) =>
    tildes ? `%${tildes.slice(1)}${code}` : String.fromCharCode(parseInt(code.replace('u', ''), 16)),
  );
}

export const writeSplat = (text: string): string => text && text.split('/').map(writeSegment).join('/');

export const readSplat = (splat: string): string => splat.split('/').map(readSegment).join('/');
