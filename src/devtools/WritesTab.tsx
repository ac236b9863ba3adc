import React from 'react';
import type { ReactElement } from 'react';
import { RowList, StateBadge } from './RowList';
import { summaryOf } from './values';
import { ValueTree } from './ValueTree';
import type { LoggedWrite } from './writeLog';

/** One write may touch every entry. */
const MAX_LISTED = 50;

const titleOf = ({ key, args }: LoggedWrite): string =>
  `${key}(${args === undefined ? '' : summaryOf(args)})`;

const durationOf = ({ startedAt, endedAt }: LoggedWrite): string =>
  endedAt === undefined ? '' : `${Math.round(endedAt - startedAt)} ms`;

function Listing<Item>(props: {
  title: string;
  items: Item[];
  children: (item: Item) => React.ReactNode;
}): ReactElement | null {
  const { title, items, children } = props;
  if (!items.length) return null;
  return (
    <>
      <h4>{title}</h4>
      <ul aria-label={title}>
        {items.slice(0, MAX_LISTED).map((item, index) => (
          <li key={index}>{children(item)}</li>
        ))}
        {items.length > MAX_LISTED && <li className="ahead-muted">and {items.length - MAX_LISTED} more</li>}
      </ul>
    </>
  );
}

function WriteDetails({ write }: { write: LoggedWrite }): ReactElement {
  const { key, args, state, answer, edits, reloaded, madeStale } = write;
  return (
    // It scrolls, and may have nothing else to focus.
    <section className="ahead-details" aria-label="Write" tabIndex={0}>
      <h3>
        {key} <StateBadge state={state} /> <span className="ahead-muted">{durationOf(write)}</span>
      </h3>
      <ValueTree name="args" value={args} startsOpen />
      {answer && 'data' in answer && <ValueTree name="data" value={answer.data} />}
      {answer && 'error' in answer && <ValueTree name="error" value={answer.error} startsOpen />}
      <Listing title="Edits" items={edits}>
        {({ id, cause, lines }) => (
          <>
            {id} <span className="ahead-muted">{cause}</span>
            <div className="ahead-parts ahead-leaf">{lines.join('\n')}</div>
          </>
        )}
      </Listing>
      <Listing title="Reloaded" items={reloaded}>
        {String}
      </Listing>
      <Listing title="To reload when next used" items={madeStale}>
        {String}
      </Listing>
    </section>
  );
}

export function WritesTab({
  writes,
  onClear,
}: {
  writes: readonly LoggedWrite[];
  onClear: () => void;
}): ReactElement {
  const [filter, setFilter] = React.useState('');
  const [selectedId, setSelectedId] = React.useState<string>();
  const rows = writes.filter((write) =>
    `${titleOf(write)} ${write.state}`.toLowerCase().includes(filter.toLowerCase()),
  );
  const selected = writes.find(({ id }) => id === selectedId);
  return (
    <>
      <div className="ahead-bar ahead-tools">
        <input
          type="search"
          aria-label="Filter the writes"
          placeholder="Filter by key, args or state"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        <span className="ahead-gap" />
        <button type="button" onClick={onClear}>
          Clear
        </button>
      </div>
      <div className="ahead-split">
        <RowList
          label="Writes"
          rows={rows}
          selected={selected}
          onSelect={({ id }) => setSelectedId(id)}
          empty={writes.length ? 'No write matches.' : 'No mutation has been called.'}
        >
          {(write) => (
            <>
              <StateBadge state={write.state} />
              <span className="ahead-id">{titleOf(write)}</span>
              <span className="ahead-time">{durationOf(write)}</span>
            </>
          )}
        </RowList>
        {selected && <WriteDetails key={selected.id} write={selected} />}
      </div>
    </>
  );
}
