// Text that has lost its form gets it back: a submit that failed after the form had gone, and what was typed when the
// session ended. A form is known by its URL, its mutation and its `id`. So this is only for one that is alone in having
// those, and that comes with its page, where one in a dialog might be about another record by now.
import React from 'react';
import { currentSwitcher } from '../engine/navigation';
import type { Place } from '../engine/readers';
import { privateState } from '../engine/store';
import type { Engine } from '../engine/store';
import { currentPerson, isSignedIn } from '../engine/visitors';
import { useCommitEffect } from '../react/compat';
import type { FailedPost, Issues, Texts } from '../state/types';
import { fieldsOf } from '../state/values';
import { activityOf } from '../writes/activity';
import { isEdited } from './controls';
import { hasFiles, readFields, textsOf } from './fields';
import type { Fields } from './fields';
import { formsWith } from './formElement';

type Recovered = Pick<FailedPost, 'values' | 'issues' | 'error'>;

/** The mounted forms that have one name. */
interface Namesakes {
  count: number;
  hasHadSeveral: boolean;
}

interface Recovery {
  readonly mounted: Map<string, Namesakes>;
  /** By the fields that were submitted, the name of their form. */
  readonly senders: WeakMap<object, string>;
  /** By name, what one person had typed. */
  typed?: { readonly person: object; readonly texts: Map<string, Texts> };
}

const recoveryOf = /* @__PURE__ */ privateState<Engine, Recovery>(() => ({
  mounted: new Map(),
  senders: new WeakMap(),
}));

function typedTextsOf(engine: Engine): Map<string, Texts> {
  const recovery = recoveryOf(engine);
  const person = currentPerson(engine);
  if (recovery.typed?.person !== person) recovery.typed = { person, texts: new Map() };
  return recovery.typed.texts;
}

/** `take` is for once the form shows it. */
function findLost(engine: Engine, name: string): { recovered: Recovered; take: () => void } | undefined {
  const typedTexts = typedTextsOf(engine);
  const typed = isSignedIn(engine) ? typedTexts.get(name) : undefined;
  const write = activityOf(engine)
    .failed.filter(({ args }) => recoveryOf(engine).senders.get(args as object) === name)
    .pop();
  const values = typed ?? (write && textsOf(write.args as Fields));
  if (!values) return undefined;
  const issues = (fieldsOf(write?.error).issues ?? {}) as Issues;
  return {
    recovered: { values, issues, error: Object.keys(issues).length ? null : write?.error },
    take() {
      typedTexts.delete(name);
      write?.dismiss();
    },
  };
}

interface Form {
  readonly key: string;
  readonly id: unknown;
  readonly action: string;
}

/** Gives what the form has recovered as it mounted, and a function to call with the fields of each submit. */
export function useRecovery(
  engine: Engine,
  place: Place | undefined,
  { key, id = '', action }: Form,
): [Recovered | undefined, (fields: Fields) => void] {
  const { pathname, search } = place?.page.location ?? {};
  const name = JSON.stringify([pathname, search, key, String(id)]);
  const [lost] = React.useState(() => {
    const comesWithPage = !!place && place.host.isStarted && !place.page.visit.isCommitted;
    return comesWithPage ? findLost(engine, name) : undefined;
  });
  const [person] = React.useState(() => currentPerson(engine));
  React.useEffect(() => lost?.take(), [lost]);

  useCommitEffect(() => {
    const { mounted } = recoveryOf(engine);
    const namesakes = mounted.get(name) ?? { count: 0, hasHadSeveral: false };
    mounted.set(name, namesakes);
    namesakes.count++;
    namesakes.hasHadSeveral ||= namesakes.count > 1;
    const owner = isSignedIn(engine) ? currentPerson(engine) : undefined;
    return () => {
      namesakes.count--;
      if (!namesakes.count) mounted.delete(name);
      const hasLostSession = !!currentSwitcher(engine)?.isChangingVisitor && owner === currentPerson(engine);
      // React removes the element after this.
      const [form] = hasLostSession && !namesakes.hasHadSeveral ? formsWith(action) : [];
      if (form && isEdited(form)) typedTextsOf(engine).set(name, textsOf(readFields(new FormData(form))));
    };
  }, [engine, name, action]);

  const noteSubmit = React.useCallback(
    (fields: Fields) => {
      const { mounted, senders } = recoveryOf(engine);
      // A form cannot be given a file, so such a write stays in `useWrites`.
      if (!mounted.get(name)?.hasHadSeveral && !hasFiles(fields)) senders.set(fields, name);
    },
    [engine, name],
  );
  return [lost && person === currentPerson(engine) ? lost.recovered : undefined, noteSubmit];
}
