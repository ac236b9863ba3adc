import React from 'react';
import type { KeyboardEvent, ReactElement, ReactNode } from 'react';
import { PANEL_ID, ROW_HEIGHT } from './styles';

/** Rows beyond each edge of the screen, so that scrolling shows no gap. */
const SPARE = 10;
const PAGE = 10;

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  selected: Row | undefined;
  onSelect: (row: Row) => void;
  /** What to say when there are no rows. */
  empty: string;
  children: (row: Row) => ReactNode;
}

/** A list that is one stop for the Tab key, and renders only the rows that can be on screen. */
export function RowList<Row extends { id: string }>(props: Props<Row>): ReactElement {
  const { label, rows, selected, onSelect, empty, children } = props;
  const [scrolled, setScrolled] = React.useState(0);
  if (!rows.length) return <p className="ahead-list ahead-empty">{empty}</p>;

  const domIdOf = (index: number): string => `${PANEL_ID}-${label}-${index}`;
  const current = selected ? rows.indexOf(selected) : -1;
  const count = Math.ceil(window.innerHeight / ROW_HEIGHT) + 2 * SPARE;
  const first = Math.max(0, Math.min(Math.floor(scrolled / ROW_HEIGHT) - SPARE, rows.length - count));

  function onKeyDown(event: KeyboardEvent): void {
    const steps: Record<string, number | undefined> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE,
      PageUp: -PAGE,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    const index = Math.max(0, Math.min(current + (step ?? 0), rows.length - 1));
    const row = rows[index];
    if (!step || !row) return;
    event.preventDefault();
    const list = event.currentTarget;
    const top = index * ROW_HEIGHT;
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
    setScrolled(list.scrollTop);
    onSelect(row);
  }

  // The selected row stays, since the list names it as its active one.
  const isRendered = (index: number): boolean =>
    index === current || (index >= first && index < first + count);
  return (
    <div
      className="ahead-list"
      role="listbox"
      aria-label={label}
      aria-activedescendant={current < 0 ? undefined : domIdOf(current)}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
    >
      <div role="presentation" style={{ position: 'relative', height: rows.length * ROW_HEIGHT }}>
        {rows.flatMap((row, index) =>
          isRendered(index) ? (
            <div
              key={row.id}
              id={domIdOf(index)}
              role="option"
              aria-selected={index === current}
              aria-posinset={index + 1}
              aria-setsize={rows.length}
              style={{ top: index * ROW_HEIGHT }}
              onClick={() => onSelect(row)}
            >
              {children(row)}
            </div>
          ) : (
            []
          ),
        )}
      </div>
    </div>
  );
}

export const StateBadge = ({ state }: { state: string }): ReactElement => (
  <span className="ahead-state" data-state={state}>
    {state}
  </span>
);
