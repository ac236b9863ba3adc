// Servers with one safeguard undone, which the isolation test must catch. scripts/mutate.mjs says how they work.
import { around } from '../../scripts/mutate.mjs';

/** A request that joins another's load gets what `leak` makes of that one's ending and its own, both as promises. */
function leaking(leak) {
  const inFlight = new WeakMap();
  return around((real, commons, load, ...rest) => {
    const loads = inFlight.get(commons) ?? new Map();
    inFlight.set(commons, loads);
    const other = loads.get(load.id);
    const own = real(commons, load, ...rest);
    if (other) {
      own.catch(() => {});
      return leak(other, own);
    }
    const forget = () => loads.delete(load.id);
    loads.set(load.id, own);
    own.then(forget, forget);
    return own;
  });
}

/** A shared load for whose context `when` holds is called as a private one is, with the visitor's own needs. */
const readingTheStore = (when) =>
  around((real, ...settings) => {
    const intercept = real(...settings);
    return (task, callAlone, controls) => {
      const promise = (context) => (when(context) ? callAlone() : task.loader.promise(context));
      return intercept({ ...task, loader: { ...task.loader, promise } }, callAlone, controls);
    };
  });

async function dropHeadersOfRender(render, run, ...rest) {
  const headers = run.scope.headersFor(run);
  const before = [...headers];
  const rendered = await render(run, ...rest);
  for (const name of [...headers.keys()]) headers.delete(name);
  for (const [name, value] of before) headers.append(name, value);
  return rendered;
}

/** Every call gives what the first one gave. */
function givingTheFirst() {
  let first;
  return around((real, ...args) => (first ??= real(...args)));
}

/** The same, for a value. */
function keepingTheFirst() {
  let first;
  return (original) => (first ??= original());
}

const oneBuffer = new Uint8Array(1000);

export const MUTANTS = {
  'a failure is shared': { 'join-shared': leaking((other, own) => other.then(() => own)) },
  'a redirect or its cookie is shared': {
    'join-shared': leaking((other, own) =>
      other.then(
        (ending) => (ending.text ? own : ending),
        () => own,
      ),
    ),
  },
  'those who wait get one object': {
    'join-shared': leaking((other, own) =>
      other.then(
        (ending) => (ending.text ? ending : own),
        () => own,
      ),
    ),
  },
  'a miss gives the value as it was made': {
    'own-copy': around((real, answer, ...rest) => ({ ...real(answer, ...rest), data: answer })),
  },
  "a shared load reads its needs from the visitor's store": { 'call-through': readingTheStore(() => true) },
  'a load with a private need is shared': {
    'public-needs': () => true,
    'call-through': readingTheStore(({ needs }) => Object.values(needs).includes(undefined)),
  },
  'args that are not JSON reach a shared load': { 'json-args': () => true },
  'the headers of a shared data() are dropped': { 'speaks-for-response': () => false },
  'data() is stored with its headers': {
    result: around((real, task, answer) => {
      const result = real(task, answer);
      return result.status === 'done' ? { ...result, data: answer.value } : result;
    }),
  },
  'headers written during the render are dropped': { render: around(dropHeadersOfRender) },
  'bodies are read into one buffer': { 'body-buffer': around(() => oneBuffer) },
  'a failed post outlasts its request': { 'watch-post': givingTheFirst() },
  'every field of a failed post goes back': {
    'watch-post': around((_, post) => ({ post, shownIn: () => post })),
  },
  "a mutation's cookies go to another response": { 'write-headers': keepingTheFirst() },
};
