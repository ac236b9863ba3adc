import React from 'react';
import type { ReactElement } from 'react';
import { invalidateNow } from '../engine/store';
import { RESET } from '../state/actions';
import { removeRow, STATES } from './cacheRows';
import type { CacheRow } from './cacheRows';
import { EntryDetails } from './EntryDetails';
import type { Fault } from './faults';
import { RowList, StateBadge } from './RowList';
import type { Session } from './session';
import { describeTime } from './values';

interface Props {
  session: Session;
  all: CacheRow[];
  setFault: (id: string, fault: Fault | undefined) => void;
}

const byText = /* @__PURE__ */ new Intl.Collator('en', { numeric: true });

const ORDERS = {
  name: (a, b) => byText.compare(a.id, b.id),
  state: (a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state),
  age: (a, b) => a.age - b.age,
} satisfies Record<string, (a: CacheRow, b: CacheRow) => number>;

type Order = keyof typeof ORDERS;

/** Each word must be in the row's id, state or tags. The names of args may be typed with no quotes. */
function matches({ id, state, entry }: CacheRow, filter: string): boolean {
  const text = [id, id.replace(/"/g, ''), state, ...(entry?.tags ?? [])].join(' ').toLowerCase();
  return filter
    .toLowerCase()
    .split(' ')
    .every((word) => text.includes(word));
}

export function CacheTab({ session, all, setFault }: Props): ReactElement {
  const {
    engine,
    faults: { all: faults },
  } = session;
  const [filter, setFilter] = React.useState('');
  const [onlyState, setOnlyState] = React.useState<CacheRow['state']>();
  const [order, setOrder] = React.useState<Order>('name');
  const [selectedId, setSelectedId] = React.useState<string>();
  const filterField = React.useRef<HTMLInputElement>(null);

  const found = React.useMemo(
    () => all.filter((row) => matches(row, filter)).sort((a, b) => ORDERS[order](a, b) || ORDERS.name(a, b)),
    [all, filter, order],
  );
  const rows = found.filter(({ state }) => !onlyState || state === onlyState);
  const selected = all.find(({ id }) => id === selectedId);

  function reset(): void {
    session.noteMeddling();
    engine.store.dispatch({ type: RESET });
  }
  function remove(row: CacheRow): void {
    removeRow(engine, row);
    // Its button goes with it.
    filterField.current?.focus();
  }

  return (
    <>
      <div className="ahead-bar ahead-tools">
        <input
          ref={filterField}
          type="search"
          aria-label="Filter the cache"
          placeholder="Filter by key, args, tag or state"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        <select aria-label="Order" value={order} onChange={({ target }) => setOrder(target.value as Order)}>
          {Object.keys(ORDERS).map((name) => (
            <option key={name} value={name}>
              By {name}
            </option>
          ))}
        </select>
        {STATES.map((state) => (
          <button
            key={state}
            type="button"
            data-state={state}
            aria-pressed={state === onlyState}
            onClick={() => setOnlyState(state === onlyState ? undefined : state)}
          >
            {state} {found.filter((row) => row.state === state).length}
          </button>
        ))}
        <span className="ahead-gap" />
        <button type="button" onClick={() => invalidateNow(engine, {})}>
          Invalidate all
        </button>
        <button type="button" onClick={reset}>
          Reset all
        </button>
      </div>
      <div className="ahead-split">
        <RowList
          label="Entries"
          rows={rows}
          selected={selected}
          onSelect={({ id }) => setSelectedId(id)}
          empty={all.length ? 'No entry matches.' : 'Nothing has been loaded.'}
        >
          {({ id, state, age, hooks }) => (
            <>
              <StateBadge state={state} />
              <span className="ahead-id">{id}</span>
              {faults.has(id) && <span data-state="failed">{faults.get(id)}</span>}
              <span className="ahead-muted">{hooks > 0 && `${hooks} ${hooks === 1 ? 'hook' : 'hooks'}`}</span>
              <span className="ahead-time">{age < Infinity && describeTime(age)}</span>
            </>
          )}
        </RowList>
        {selected && (
          <EntryDetails
            key={selected.id}
            session={session}
            row={selected}
            fault={faults.get(selected.id)}
            setFault={(fault) => setFault(selected.id, fault)}
            onRemove={() => remove(selected)}
          />
        )}
      </div>
    </>
  );
}
