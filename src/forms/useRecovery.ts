// Text that has lost its form gets it back: a submit that is under way or has failed since, and what was typed when the
// session ended. A form is known by its URL, its mutation and its `id`. So this is only for one that is alone in having
// those, and that comes with its page, where one in a dialog might be about another record by now.
import React from 'react';
import { currentSwitcher } from '../engine/navigation';
import type { Place } from '../engine/readers';
import { privateState } from '../engine/store';
import type { Engine } from '../engine/store';
import { currentPerson, isSignedIn } from '../engine/visitors';
import { useCommitEffect } from '../react/compat';
import { findingsOf } from '../state/issues';
import type { FailedPost, Texts } from '../state/types';
import { activityOf, causeOf, wasDealtWith } from '../writes/activity';
import type { Tracker } from '../writes/useTracker';
import { isEdited } from './controls';
import { hasFiles, readFields, textsOf } from './fields';
import type { Fields } from './fields';
import { formsWith } from './formElement';

type Recovered = Pick<FailedPost, 'values' | 'issues' | 'error'>;

/** The mounted forms that have one name. */
interface Namesakes {
  count: number;
  hasHadSeveral: boolean;
  lastSent?: Fields;
}

interface Sender {
  readonly name: string;
  readonly tracker: Tracker;
}

/** What one person has left behind, by the name of its form. */
interface Belongings {
  readonly person: object;
  /** `sent` is the form's last submit. Once the visitor has discarded that or sent it again, the text goes with it. */
  readonly typed: Map<string, { readonly texts: Texts; readonly sent: Fields | undefined }>;
}

interface Recovery {
  readonly mounted: Map<string, Namesakes>;
  /** By the fields that were submitted, their form. */
  readonly senders: WeakMap<object, Sender>;
  belongings?: Belongings;
}

const recoveryOf = /* @__PURE__ */ privateState<Engine, Recovery>(() => ({
  mounted: new Map(),
  senders: new WeakMap(),
}));

function belongingsOf(engine: Engine): Belongings {
  const recovery = recoveryOf(engine);
  const person = currentPerson(engine);
  if (recovery.belongings?.person !== person) {
    recovery.belongings = { person, typed: new Map() };
  }
  return recovery.belongings;
}

interface Lost {
  readonly person: object;
  readonly recovered?: Recovered;
  /** That of a submit which is under way. */
  readonly tracker?: Tracker;
  /** For once the form shows it. */
  readonly take?: () => void;
}

function findLost(engine: Engine, name: string): Lost | undefined {
  const { person, typed } = belongingsOf(engine);
  const { pending, failed } = activityOf(engine);
  const senderOf = ({ args }: { args: unknown }): Sender | undefined =>
    recoveryOf(engine).senders.get(args as object);
  const tracker = pending.map(senderOf).find((sender) => sender?.name === name)?.tracker;
  if (tracker) return { person, tracker };
  const write = failed.filter((each) => senderOf(each)?.name === name).pop();
  const { texts, sent } = typed.get(name) ?? {};
  const isWanted = isSignedIn(engine) && !(sent && wasDealtWith(sent));
  const values = (isWanted ? texts : undefined) ?? (write && textsOf(write.args as Fields));
  if (!values) return undefined;
  const { issues = {}, general } = (write && findingsOf(causeOf(write))) ?? {};
  const isExplained = Object.keys(issues).length > 0 && general === undefined;
  return {
    person,
    recovered: { values, issues, error: isExplained ? null : write?.error },
    take() {
      typed.delete(name);
      write?.dismiss();
    },
  };
}

/** Counts a mounted form. The result is for when it unmounts, which is before React removes its element. */
function mountForm(engine: Engine, name: string, action: string): () => void {
  const { mounted } = recoveryOf(engine);
  const namesakes = mounted.get(name) ?? { count: 0, hasHadSeveral: false };
  mounted.set(name, namesakes);
  namesakes.count++;
  namesakes.hasHadSeveral ||= namesakes.count > 1;
  return () => {
    namesakes.count--;
    if (!namesakes.count) mounted.delete(name);
    const owner = currentSwitcher(engine)?.shown?.visit.frozen?.person;
    const hasLostSession = owner === currentPerson(engine);
    const [form] = hasLostSession && !namesakes.hasHadSeveral ? formsWith(action) : [];
    if (!form || !isEdited(form)) return;
    const texts = textsOf(readFields(new FormData(form)));
    belongingsOf(engine).typed.set(name, { texts, sent: namesakes.lastSent });
  };
}

function submit(engine: Engine, sender: Sender, fields: Fields): void {
  const { mounted, senders } = recoveryOf(engine);
  const namesakes = mounted.get(sender.name);
  if (namesakes) namesakes.lastSent = fields;
  // A form cannot be given a file, so such a write stays in `useWrites`.
  if (!namesakes?.hasHadSeveral && !hasFiles(fields)) senders.set(fields, sender);
  void sender.tracker.send(fields);
}

interface Form {
  readonly key: string;
  readonly id: unknown;
  readonly action: string;
}

interface RecoveryResult {
  /** What the form has found as it mounted: text to show, or else the tracker of a submit to go on with. */
  readonly recovered: Recovered | undefined;
  readonly inherited: Tracker | undefined;
  readonly send: (tracker: Tracker, fields: Fields) => void;
}

export function useRecovery(
  engine: Engine,
  place: Place | undefined,
  { key, id = '', action }: Form,
): RecoveryResult {
  const { pathname, search } = place?.page.location ?? {};
  const name = JSON.stringify([pathname, search, key, String(id)]);
  const [lost] = React.useState(() => {
    const comesWithPage = !!place && place.host.isStarted && !place.page.visit.isCommitted;
    return comesWithPage ? findLost(engine, name) : undefined;
  });
  React.useEffect(() => lost?.take?.(), [lost]);
  useCommitEffect(() => mountForm(engine, name, action), [engine, name, action]);
  return {
    recovered: lost && lost.person === currentPerson(engine) ? lost.recovered : undefined,
    inherited: lost?.tracker,
    send: React.useCallback((tracker, fields) => submit(engine, { name, tracker }, fields), [engine, name]),
  };
}
