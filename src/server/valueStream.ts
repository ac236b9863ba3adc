// The values that follow a page's shell, and what the app's own selectors see of them meanwhile.
import type { Result } from '../engine/loads';
import { isInFlight, whenSettled } from '../engine/run';
import type { Task } from '../engine/run';
import { HEARTBEAT, MESSAGES, withSelected } from '../react/readServerState';
import type { Message, Selection } from '../react/readServerState';
import type { LoadersState } from '../state/types';
import { escapeJson } from './serializeState';
import { nonceAttribute } from './template';

/**
 * What selectors see of our slice while a page streams. The browser must show them the same when it hydrates, but
 * cannot tell when each boundary was rendered. So a value that a selector has looked for too early stays hidden from
 * all selectors, and any other is theirs from the moment that it arrives.
 */
interface SelectorView {
  readonly read: () => LoadersState;
  /** Offers a task's value to selectors. `onSelect` is called when the first of them looks for it. */
  readonly offer: (task: Task, onSelect: (selection: Selection) => void) => void;
}

interface Offer {
  selection: Selection;
  data: unknown;
  onSelect: (selection: Selection) => void;
}

/** Stands for every key, when a selector lists them. */
const ALL = Symbol();

export function createSelectorView(shell: LoadersState): SelectorView {
  const sought = new Set<string | symbol>();
  /** Offers that the slice does not have yet, and those that it has but nobody has looked for. */
  const fresh: Offer[] = [];
  const unseen = new Set<Offer>();
  let slice = shell;
  let watched: LoadersState | undefined;

  function seek(key: string | symbol): void {
    sought.add(key);
    for (const offer of unseen) {
      if ((key === ALL || key === offer.selection.key) && unseen.delete(offer)) {
        offer.onSelect(offer.selection);
      }
    }
  }
  const watch = <Fields extends object>(fields: Fields): Fields =>
    new Proxy(fields, {
      get(target, key) {
        seek(key);
        return Reflect.get(target, key);
      },
      has(target, key) {
        seek(key);
        return key in target;
      },
      getOwnPropertyDescriptor(target, key) {
        seek(key);
        return Reflect.getOwnPropertyDescriptor(target, key);
      },
      ownKeys(target) {
        seek(ALL);
        return Reflect.ownKeys(target);
      },
    });

  return {
    read() {
      for (const offer of fresh.splice(0)) {
        slice = withSelected(slice, offer.selection, offer.data);
        unseen.add(offer);
        watched = undefined;
      }
      watched ??= watch({ ...slice, loadState: watch(slice.loadState) });
      return watched;
    },
    offer({ key, entry, run, stage }, onSelect) {
      if (stage.status !== 'done' || !key || sought.has(key) || sought.has(ALL)) return;
      // A component's run has no routes, and its values have no place at `[key]`.
      fresh.push({ selection: { key, entry, isRoute: run.levels.length > 0 }, data: stage.data, onSelect });
    },
  };
}

/** The results that follow the shell, as scripts for `readServerState`. */
export interface ValueStream {
  /** Announces a task's result, and sends it when there is one. */
  follow(task: Task): void;
  /** The scripts that are due. Values are serialized only now, so a slow reader costs no copies. */
  take(): Iterable<string>;
  /** Resolves when there is something to take. Absent once every announced result has been taken. */
  due(): Promise<void> | undefined;
  /** Whether an announced result has yet to come. */
  isAwaiting(): boolean;
  /** Resolves when every result announced so far is there, whether or not it has been taken. */
  settled(): Promise<unknown>;
}

/** What was thrown stays on the server, as do a redirect's headers. */
function publicPart({ stage }: Task): Result | null {
  if (stage.status === 'done') return stage;
  if (stage.status === 'failed') return { status: 'failed', error: stage.error };
  if (stage.status !== 'redirected') return null;
  return { status: 'redirected', redirect: stage.redirect && { ...stage.redirect, headers: undefined } };
}

function* scriptOf(texts: string[], nonce: string | undefined): Generator<string> {
  yield `<script${nonceAttribute(nonce)}>`;
  for (const text of texts) {
    yield `(self.${MESSAGES}=self.${MESSAGES}||[]).push(JSON.parse(`;
    yield* escapeJson(JSON.stringify(text));
    yield '));';
  }
  yield 'self.document?.currentScript?.remove()</script>';
}

export function createValueStream(
  encode: (value: unknown, name: string) => string,
  nonce: string | undefined,
  onError: (error: unknown, key?: string) => void,
  selectors: SelectorView,
): ValueStream {
  const followed = new Map<string, Promise<void>>();
  const queue: { key?: string; message: Message }[] = [];
  let outstanding = 0;
  let wake: (() => void) | undefined;

  let heartbeat: ReturnType<typeof setTimeout> | undefined;
  let isHeartbeatDue = false;

  const wakeReader = (): void => {
    clearTimeout(heartbeat);
    heartbeat = undefined;
    wake?.();
  };
  const send = (key: string | undefined, message: Message): void => {
    queue.push({ key, message });
    wakeReader();
  };
  const encodeMessage = ({ key, message }: (typeof queue)[number]): string => {
    try {
      return encode(message, `the streamed value of "${String(key)}"`);
    } catch (error) {
      onError(error, key);
      return encode({ position: message.position, result: null }, '');
    }
  };

  return {
    follow(task) {
      const { key, id: position } = task;
      if (followed.has(position)) return;
      outstanding++;
      send(key, { position });
      const sending = (isInFlight(task) ? whenSettled(task) : Promise.resolve()).then(() => {
        outstanding--;
        send(key, { position, result: publicPart(task) });
        selectors.offer(task, (selection) => send(key, { position, selection }));
      });
      followed.set(position, sending);
    },
    isAwaiting: () => outstanding > 0,
    settled: () => Promise.all(followed.values()),
    take() {
      const texts = queue.splice(0).map(encodeMessage);
      if (isHeartbeatDue) texts.push('null');
      isHeartbeatDue = false;
      return texts.length ? scriptOf(texts, nonce) : [];
    },
    due() {
      if (queue.length || isHeartbeatDue) return Promise.resolve();
      if (!outstanding) return undefined;
      heartbeat ??= setTimeout(() => {
        isHeartbeatDue = true;
        wakeReader();
      }, HEARTBEAT);
      return new Promise((resolve) => (wake = resolve));
    },
  };
}
