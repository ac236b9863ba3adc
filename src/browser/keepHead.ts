// Keeps the head as the server would write it: of the tags with one subject, only the deepest route's, or else the
// template's. React 19 adds every tag that a page renders, and takes no other away.
import { subscribe } from '../engine/host';
import { currentSwitcher } from '../engine/navigation';
import type { Page } from '../engine/navigation';
import type { Engine } from '../engine/store';
import { HEAD_ATTRIBUTE, hoistsTags, outrankedAmong, subjectsOf } from '../react/headTags';
import type { HeadRecord, TemplateTag } from '../react/headTags';
import { STATE_ID } from '../react/readServerState';
import { RouteLevel } from '../router/common';
import { fieldsOf } from '../state/values';

const TAGS = 'title, meta:not([itemprop]), link[rel~=canonical i]:not([itemprop])';

const subjectsOfTag = (tag: Element): string[] => subjectsOf(tag.localName, (name) => tag.getAttribute(name));

/**
 * The level of the route that has rendered a tag, or nothing if React has not. No public API says so. Should React
 * rename these fields, no tag counts as its own, and the head stays as React leaves it.
 */
function levelOf(tag: Element): number | undefined {
  const key = Object.keys(tag).find((name) => name.startsWith('__reactFiber$'));
  if (!key) return undefined;
  for (let fiber = fieldsOf(tag)[key]; fiber; fiber = fieldsOf(fiber).return) {
    const { type, memoizedProps } = fieldsOf(fiber);
    if (type === RouteLevel) return Number(fieldsOf(memoizedProps).level);
  }
  return 0;
}

/** One of the template's tags. React may take the element for one of its own, and change or remove it. */
interface Default {
  readonly copy: Element;
  readonly subjects: string[];
  shown: Element | undefined;
}

function elementOf({ tagName, attrs, text }: TemplateTag): Element {
  const tag = Object.assign(document.createElement(tagName), { textContent: text });
  for (const { name, value } of attrs) tag.setAttribute(name, value);
  return tag;
}

/** Call it before React renders into `root`, and while the state's element is there. The result is for an effect. */
export function prepareHead(engine: Engine, root: Element): () => (() => void) | undefined {
  if (!hoistsTags()) return () => undefined;
  const tagsNow = (): Element[] =>
    [...document.querySelectorAll(TAGS)].filter(
      (tag) => tag instanceof HTMLElement && !root.contains(tag) && subjectsOfTag(tag).length,
    );
  const state = document.getElementById(STATE_ID);
  const { replaced = [], count } = JSON.parse(state?.getAttribute(HEAD_ATTRIBUTE) ?? '{}') as HeadRecord;
  const first = tagsNow();
  const inHead = first.filter((tag) => tag.parentNode === document.head);
  const inShell = count ? inHead.slice(-count) : [];
  /** What follows the root element is from a part of the page that was streamed. */
  const isFromPage = (tag: Element): boolean =>
    inShell.includes(tag) ||
    (!!state && root.compareDocumentPosition(tag) === Node.DOCUMENT_POSITION_FOLLOWING);
  const defaults: Default[] = [
    ...first
      .filter((tag) => !isFromPage(tag))
      .map((tag) => ({ copy: tag.cloneNode(true) as Element, shown: tag })),
    ...replaced.map((tag) => ({ copy: elementOf(tag), shown: undefined })),
  ].map((each) => ({ ...each, subjects: subjectsOfTag(each.copy) }));
  /** Holds React's tags that have lost. They must have a parent, since React removes them from it. */
  const aside = document.createDocumentFragment();

  /** Gives the subjects that React has tags for. */
  function rankReactsTags(): string[] {
    const tags = [...tagsNow(), ...aside.children].flatMap((tag) => {
      const level = levelOf(tag);
      return level === undefined ? [] : { tag, level, subjects: subjectsOfTag(tag) };
    });
    const isOutranked = outrankedAmong(tags);
    for (const each of tags) {
      const isAside = each.tag.parentNode === aside;
      if (isOutranked(each) !== isAside) (isAside ? document.head : aside).append(each.tag);
    }
    return tags.flatMap(({ subjects }) => subjects);
  }

  function tidy(hasServersPageGone: boolean): void {
    const taken = new Set(rankReactsTags());
    const isTaken = (subjects: string[]): boolean => subjects.some((subject) => taken.has(subject));
    // The server has sent these, and React has yet to take them, or has made its own.
    const sent = tagsNow().filter((tag) => isFromPage(tag) && levelOf(tag) === undefined);
    for (const tag of sent) if (hasServersPageGone || isTaken(subjectsOfTag(tag))) tag.remove();
    for (const subject of sent.filter((tag) => tag.isConnected).flatMap(subjectsOfTag)) taken.add(subject);

    for (const each of defaults) {
      if (each.shown && levelOf(each.shown) !== undefined) each.shown = undefined;
      if (isTaken(each.subjects)) {
        each.shown?.remove();
        each.shown = undefined;
      } else each.shown ??= document.head.appendChild(each.copy.cloneNode(true) as Element);
    }
  }

  return () => {
    const shownNow = (): Page | undefined => currentSwitcher(engine)?.shown;
    let shown = shownNow();
    const update = (): void => tidy(!!shown && shown.visit.arrival !== 'resume');
    const observer = new MutationObserver(update);
    observer.observe(document.head, {
      childList: true,
      subtree: true,
      attributeFilter: ['name', 'property', 'rel'],
    });
    observer.observe(aside, { childList: true });
    // React may take a tag that is there, or remove a streamed one from the body, with no change to the head.
    const unsubscribe = subscribe(engine, () => {
      if (shown === shownNow()) return;
      shown = shownNow();
      update();
    });
    update();
    return () => {
      observer.disconnect();
      unsubscribe();
    };
  };
}
