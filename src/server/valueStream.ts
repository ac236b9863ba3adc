import { isInFlight, whenSettled } from '../engine/run';
import type { Task } from '../engine/run';
import type { Result } from '../loaders/result';
import { HEARTBEAT, MESSAGES } from '../react/readServerState';
import type { Message } from '../react/readServerState';
import { escapeJson } from './escapeJson';
import type { SelectorView } from './selectorView';
import { nonceAttribute } from './template';

/** The results that follow the shell, as scripts for `readServerState`. */
export interface ValueStream {
  /** Announces a task's result, and sends it when there is one. */
  follow(task: Task): void;
  /** The scripts that are due. Values are serialized only now, so a slow reader costs no copies. */
  take(): Iterable<string>;
  /** Resolves when there is something to take. Absent once every announced result has been taken. */
  due(): Promise<void> | undefined;
  /** Whether an announced result has yet to come. */
  isOwing(): boolean;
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
    isOwing: () => outstanding > 0,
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
