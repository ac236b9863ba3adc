// What both sides know of the tags that React moves to the head: which of them compete, and which win.
import React from 'react';

/** Before version 19, React leaves them where they are rendered. */
export const hoistsTags = (): boolean => parseInt(React.version) >= 19;

/** An attribute of the state's element. It has a `HeadRecord`, and says that the routes were rendered with their marks. */
export const HEAD_ATTRIBUTE = 'data-head';

export interface TemplateTag {
  readonly tagName: string;
  readonly attrs: readonly { readonly name: string; readonly value: string }[];
  readonly text: string;
}

export interface HeadRecord {
  /** The template's tags that the page has replaced. */
  readonly replaced?: readonly TemplateTag[];
  /** How many tags with a subject the page has put at the end of the head. */
  readonly count?: number;
}

/** What a tag of the head is about, if only one route should speak of that. */
export function subjectsOf(
  tagName: string,
  attributeOf: (name: string) => string | null | undefined,
): string[] {
  const lowered = (name: string): string => attributeOf(name)?.toLowerCase() ?? '';
  if (tagName === 'title') return ['title'];
  if (tagName === 'link') return lowered('rel').split(/\s+/).includes('canonical') ? ['canonical'] : [];
  if (tagName !== 'meta') return [];
  return [lowered('name'), lowered('property')].filter(Boolean).map((name) => `meta ${name}`);
}

export interface RankedTag {
  readonly subjects: readonly string[];
  /** That of the route which has rendered it. */
  readonly level: number;
}

/** Gives a test of whether a deeper route has one of a tag's subjects. One route may repeat a tag, as for several images. */
export function outrankedAmong(tags: readonly RankedTag[]): (tag: RankedTag) => boolean {
  const deepest = new Map<string, number>();
  for (const { subjects, level } of tags) {
    for (const subject of subjects) deepest.set(subject, Math.max(level, deepest.get(subject) ?? level));
  }
  return ({ subjects, level }) => subjects.some((subject) => (deepest.get(subject) ?? level) > level);
}
