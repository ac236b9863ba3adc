import { Tokenizer } from 'parse5';
import type { Token, TokenHandler } from 'parse5';

export interface StartTag extends Pick<Token.TagToken, 'tagName' | 'attrs'> {
  start: number;
}

/** In these, HTML knows no markup but their own end tag. */
const HOLD_TEXT = ['title', 'style', 'script'];

const ignore = (): void => {};
const IGNORING: TokenHandler = {
  onStartTag: ignore,
  onEndTag: ignore,
  onComment: ignore,
  onDoctype: ignore,
  onEof: ignore,
  onCharacter: ignore,
  onNullCharacter: ignore,
  onWhitespaceCharacter: ignore,
};

/** The start tags of what React puts in the head. It jumps over their text, which for a style may be very long. */
export function startTagsOf(html: string): StartTag[] {
  const tags: StartTag[] = [];
  for (let offset = 0; offset < html.length;) {
    const from = offset;
    offset = html.length;
    const onStartTag = ({ tagName, attrs, location }: Token.TagToken): void => {
      if (!location) return;
      tags.push({ tagName, attrs, start: from + location.startOffset });
      if (!HOLD_TEXT.includes(tagName)) return;
      tokenizer.pause();
      const endTag = new RegExp(`</${tagName}[\\t\\n\\f\\r />]`, 'gi');
      endTag.lastIndex = from + location.endOffset;
      offset = endTag.exec(html)?.index ?? html.length;
    };
    const tokenizer = new Tokenizer({ sourceCodeLocationInfo: true }, { ...IGNORING, onStartTag });
    tokenizer.write(html.slice(from), true);
  }
  return tags;
}
