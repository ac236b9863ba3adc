import React from 'react';
import type { ReactElement } from 'react';
import { clip, partsOf, summaryOf } from './values';

/** How many parts show at first, and how many more each time that more are asked for. */
const PAGE = 100;
const MAX_TEXT = 10_000;

function Parts({ value }: { value: unknown }): ReactElement {
  const [count, setCount] = React.useState(PAGE);
  const parts = React.useMemo(() => partsOf(value), [value]);
  return (
    <div className="ahead-parts">
      {parts.slice(0, count).map(([name, part], index) => (
        <ValueTree key={`${index} ${name}`} name={name} value={part} />
      ))}
      {parts.length > count && (
        <button type="button" onClick={() => setCount(count + PAGE)}>
          Show more of the {parts.length}
        </button>
      )}
    </div>
  );
}

interface Props {
  name: string;
  value: unknown;
  startsOpen?: boolean;
}

function Tree({ name, value, startsOpen = false }: Props): ReactElement {
  const [isOpen, setOpen] = React.useState(startsOpen);
  const label = <span className="ahead-name">{name}</span>;
  if (!partsOf(value).length) {
    return (
      <div className="ahead-leaf">
        {label}{' '}
        <span data-type={typeof value}>
          {typeof value === 'string' ? `"${clip(value, MAX_TEXT)}"` : summaryOf(value)}
        </span>
      </div>
    );
  }
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        {label} <span className="ahead-muted">{summaryOf(value)}</span>
      </summary>
      {isOpen && <Parts value={value} />}
    </details>
  );
}

/** Renders only the parts that are unfolded, so a value may be large, or have a cycle. */
export const ValueTree: (props: Props) => React.ReactNode = /* @__PURE__ */ React.memo(Tree);
