// When pages come or go at the top of a list, the rows that the reader is looking at must not move. Some browsers see to
// that, but not at the very top of a page, and not while a heading above the list is in view.
import React from 'react';
import { useCommitEffect } from '../react/compat';

interface Mark {
  readonly row: Element;
  readonly top: number;
}

/** The element that scrolls the list. Nothing stands for the window. */
function scrollerOf(list: Element): Element | undefined {
  for (
    let element: Element | null = list;
    element && element !== document.body;
    element = element.parentElement
  ) {
    const scrolls = /auto|scroll/.test(getComputedStyle(element).overflowY);
    if (scrolls && element.scrollHeight > element.clientHeight) return element;
  }
  return undefined;
}

function markRowsInView(list: Element): Mark[] {
  const view = scrollerOf(list)?.getBoundingClientRect() ?? { top: 0, bottom: window.innerHeight };
  return Array.from(list.children).flatMap((row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return bottom > view.top && top < view.bottom ? { row, top } : [];
  });
}

function restore(list: Element, marks: readonly Mark[]): void {
  const mark = marks.find(({ row }) => row.isConnected);
  const moved = mark ? mark.row.getBoundingClientRect().top - mark.top : 0;
  if (Math.abs(moved) >= 1) (scrollerOf(list) ?? window).scrollBy({ top: moved, behavior: 'instant' });
}

/** Gives a ref for the element whose children are the rows. `id` tells one list from another, and `start` names its first page. */
export function useKeptPlace(
  id: string | undefined,
  start: string | undefined,
): (element: Element | null) => void {
  const element = React.useRef<Element | null>(null);
  const shown = React.useRef({ id, start });
  // No effect runs before React changes the rows. A store's update is rendered and committed in one go, so this is current.
  const isMoving = shown.current.id === id && shown.current.start !== start;
  const marks = isMoving && element.current ? markRowsInView(element.current) : undefined;
  useCommitEffect(() => {
    if (marks && element.current) restore(element.current, marks);
    shown.current = { id, start };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each move
  }, [id, start]);
  return React.useCallback((given) => {
    element.current = given;
  }, []);
}
