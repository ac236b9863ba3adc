import React from 'react';
import type { FormEvent, ReactElement } from 'react';
import { argsOf } from '../state/slice';
import { fieldsOf } from '../state/values';
import { invalidateRow, isOfPage, isRemovable, readersOf, replaceValue, revisit } from './cacheRows';
import type { CacheRow } from './cacheRows';
import { DELAY } from './faults';
import type { Fault } from './faults';
import { StateBadge } from './RowList';
import type { Session } from './session';
import { describeTime, jsonOf, survivesJson } from './values';
import { ValueTree } from './ValueTree';

interface Props {
  session: Session;
  row: CacheRow;
  fault: Fault | undefined;
  setFault: (fault: Fault | undefined) => void;
  onRemove: () => void;
}

function ValueEditor({
  value,
  onEnd,
}: {
  value: unknown;
  onEnd: (edited?: { value: unknown }) => void;
}): ReactElement {
  const [first] = React.useState(() => ({ value, text: jsonOf(value) ?? '' }));
  const [text, setText] = React.useState(first.text);
  const [problem, setProblem] = React.useState('');
  function save(event: FormEvent): void {
    event.preventDefault();
    try {
      onEnd(text === first.text ? undefined : { value: JSON.parse(text) });
    } catch (error) {
      setProblem(String(fieldsOf(error).message));
    }
  }
  return (
    <form
      onSubmit={save}
      onKeyDown={(event) => {
        if (event.key !== 'Escape') return;
        event.stopPropagation();
        onEnd();
      }}
    >
      <textarea
        aria-label="Value as JSON"
        autoFocus
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <div className="ahead-bar">
        <button>Save</button>
        <button type="button" onClick={() => onEnd()}>
          Cancel
        </button>
        <span role="alert">
          {problem || (value !== first.value && 'The value has changed meanwhile. Saving replaces it.')}
        </span>
      </div>
    </form>
  );
}

function Facts({ row }: { row: CacheRow }): ReactElement {
  const { entry, age, tasks } = row;
  const staleTime = tasks[0]?.loader.staleTime;
  const freshFor = entry?.stale ? 0 : Number(staleTime ?? 0) - age;
  const freshness =
    freshFor === Infinity ? ', fresh until invalidated' : `, fresh for ${describeTime(freshFor)} more`;
  const facts = {
    Age: row.hasValue && describeTime(age) + (freshFor > 0 ? freshness : ''),
    Readers: readersOf(row).join(', ') || 'none',
    Needs: entry?.needs?.join(', '),
    Tags: entry?.tags?.join(', '),
    Edited: entry?.edits && 'since it was loaded',
    Kind: !entry && 'a plain item, or the last value at this key',
  };
  return (
    <dl>
      <dt>State</dt>
      <dd>
        <StateBadge state={row.state} />
      </dd>
      {Object.entries(facts).map(
        ([name, text]) =>
          text && (
            <React.Fragment key={name}>
              <dt>{name}</dt>
              <dd>{text}</dd>
            </React.Fragment>
          ),
      )}
    </dl>
  );
}

export function EntryDetails({ session, row, fault, setFault, onRemove }: Props): ReactElement {
  const { engine } = session;
  const { entry, value, hasValue, failure, tasks } = row;
  const [isEditing, setEditing] = React.useState(false);
  const [notice, setNotice] = React.useState('');
  const editButton = React.useRef<HTMLButtonElement>(null);
  const args = entry && argsOf(entry);

  function toggle(chosen: Fault): void {
    setFault(fault === chosen ? undefined : chosen);
    // A value that has loaded slowly is as good as any.
    if (fault !== 'slow' || chosen !== 'slow') invalidateRow(engine, row);
  }
  function edit(): void {
    if (survivesJson(value)) setEditing(true);
    else setNotice('It holds something that JSON would lose, such as a Date. Change it with updateData.');
  }
  function endEditing(edited?: { value: unknown }): void {
    if (edited) {
      session.noteMeddling();
      replaceValue(engine, row, edited.value);
    }
    setEditing(false);
    editButton.current?.focus();
  }
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(JSON.stringify(value, null, 2) ?? '');
      setNotice(survivesJson(value) ? 'Copied as JSON.' : 'Copied as JSON, which loses some of it.');
    } catch (error) {
      setNotice(`It could not be copied: ${String(fieldsOf(error).message)}`);
    }
  }

  return (
    <section className="ahead-details" aria-label="Entry">
      <h3>{row.id}</h3>
      <div className="ahead-bar">
        <button type="button" onClick={() => invalidateRow(engine, row)}>
          {tasks.length ? 'Reload' : 'Invalidate'}
        </button>
        <button
          type="button"
          title="Invalidates it and enters the page again, which then waits for it"
          disabled={!isOfPage(engine, row)}
          onClick={() => revisit(engine, row)}
        >
          Revisit
        </button>
        <button
          type="button"
          title={`Each of its loads waits ${DELAY / 1000} seconds first`}
          aria-pressed={fault === 'slow'}
          onClick={() => toggle('slow')}
        >
          Slow
        </button>
        <button
          type="button"
          title="Each of its loads fails"
          aria-pressed={fault === 'fail'}
          onClick={() => toggle('fail')}
        >
          Fail
        </button>
        <button type="button" ref={editButton} disabled={!entry || !hasValue} onClick={edit}>
          Edit
        </button>
        <button type="button" disabled={!hasValue} onClick={() => void copy()}>
          Copy
        </button>
        <button
          type="button"
          title="Only an entry that nothing uses can be removed"
          disabled={!isRemovable(engine, row)}
          onClick={onRemove}
        >
          Remove
        </button>
        <span role="status">{notice}</span>
      </div>
      <Facts row={row} />
      {args !== undefined && <ValueTree name="args" value={args} startsOpen />}
      {failure && <ValueTree name="error" value={failure.error} startsOpen />}
      {isEditing && <ValueEditor value={value} onEnd={endEditing} />}
      {!isEditing && hasValue && <ValueTree name="value" value={value} startsOpen />}
    </section>
  );
}
