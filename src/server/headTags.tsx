// Makes the head of a page from the template's tags and React's. React does not say which route has rendered a tag,
// but it keeps their order, so each route is rendered between two marks that go to the head with them.
import { Tokenizer } from 'parse5';
import type { Token, TokenHandler } from 'parse5';
import React from 'react';
import type { ReactElement } from 'react';
import { randomId } from '../loaders/runtime';
import { outrankedAmong } from '../react/headTags';
import type { HeadRecord, RankedTag, TemplateTag } from '../react/headTags';
import { cut, nonceSlotOf, subjectsOfTag, withNonce } from './template';
import type { Parts, Template } from './template';

let mark: { name: string; pattern: RegExp } | undefined;

/** Its name is random, so no text in a page can pass for one. */
function ownMark(): NonNullable<typeof mark> {
  const name = mark?.name ?? `level-${randomId()}`;
  return (mark ??= {
    name,
    pattern: new RegExp(`<meta name="${name}" content="(open|close) (\\d+)"/>`, 'g'),
  });
}

export const markOf = (side: 'open' | 'close', level: number): ReactElement => (
  <meta name={ownMark().name} content={`${side} ${level}`} />
);

/** For the rest of the HTML. A mark is there if React streams it later, or if it is inside an `<svg>` or a `<noscript>`. */
export const withoutMarks = (html: string): string =>
  mark && html.includes(mark.name) ? html.replace(mark.pattern, '') : html;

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

interface StartTag extends Pick<Token.TagToken, 'tagName' | 'attrs'> {
  start: number;
}

/** The start tags of what React puts in the head. It jumps over their text, which for a style may be very long. */
function startTagsOf(html: string): StartTag[] {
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

interface PageTag extends RankedTag {
  readonly html: string;
}

function tagsIn(html: string, level: number, nonce: string | undefined): PageTag[] {
  return startTagsOf(html).map((tag, at, all) => {
    const own = html.slice(tag.start, all[at + 1]?.start);
    const slots = tag.tagName === 'style' ? nonceSlotOf(tag, 0) : [];
    return { html: withNonce(cut(own, slots), nonce), subjects: subjectsOfTag(tag), level };
  });
}

/**
 * Tags that are between no marks are, as a rule, from a part that had suspended. If a route opens next, that part is
 * its parent's. Otherwise it is taken for the page's.
 */
function pageTagsOf(hoisted: string, nonce: string | undefined): PageTag[] {
  const pieces = mark ? hoisted.split(mark.pattern) : [hoisted];
  const tags: PageTag[] = [];
  const open: number[] = [];
  for (let at = 0; at < pieces.length; at += 3) {
    const [html = '', side, next] = pieces.slice(at, at + 3);
    const unmarked = side === 'open' ? Math.max(0, Number(next) - 1) : Infinity;
    tags.push(...tagsIn(html, open[open.length - 1] ?? unmarked, nonce));
    if (side === 'open') open.push(Number(next));
    else open.pop();
  }
  return tags;
}

/**
 * The document up to the page, cut at the end of the head. That ends with the tags that React has `hoisted`. Of those
 * with one subject, the deepest route's replace the others and the template's.
 */
export function openingOf(
  template: Template,
  hoisted: string,
  nonce: string | undefined,
): { head: string; beforePage: string; record: HeadRecord } {
  const all = pageTagsOf(hoisted, nonce);
  const isOutranked = outrankedAmong(all);
  const tags = all.filter((tag) => !isOutranked(tag));
  const taken = new Set(tags.flatMap(({ subjects }) => subjects));
  const replaced: TemplateTag[] = [];
  const keptOf = (parts: Parts): string => {
    let kept = '';
    for (const { html, subjects, tag } of parts) {
      if (tag && subjects?.some((subject) => taken.has(subject))) replaced.push(tag);
      else kept += withNonce(html, nonce);
    }
    return kept;
  };
  const head = keptOf(template.head) + tags.map(({ html }) => html).join('');
  const beforePage = keptOf(template.beforePage);
  const count = tags.filter(({ subjects }) => subjects.length).length;
  return { head, beforePage, record: count ? { replaced, count } : {} };
}
