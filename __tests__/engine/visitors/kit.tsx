import React from 'react';
import { Outlet } from 'react-router';
import { defineLoader, defineMutation, useMutation, useWrites } from 'redux-ahead';
import { answer, mount, Problem, source, Value } from '../../support/app';

/** Notes the text of the whole tree at each commit. */
function Commits({ texts, children }) {
  const element = React.useRef(null);
  const note = () => {
    const text = element.current.textContent;
    if (texts.at(-1) !== text) texts.push(text);
  };
  return (
    <React.Profiler id="commits" onRender={note}>
      <div ref={element}>{children}</div>
    </React.Profiler>
  );
}

/**
 * An app at `/notes`, for Ann. A session is a name, and what follows a colon in it is no part of the identity. `texts`
 * has what the layout showed at each commit since then.
 */
export async function signedIn(
  host,
  { session: more = {}, mutation = (_) => ({}), routes = (_) => [], root = {}, ...options } = {},
) {
  const [who, read, write] = [source(), source(), source()];
  const session = defineLoader({
    key: 'session',
    promise: who,
    identity: (name) => name?.split(':')[0],
    ...more,
  });
  const notes = defineLoader({ key: 'notes', promise: read });
  const save = defineMutation({
    key: 'save',
    promise: (args, context) => write({ ...context, args }),
    ...mutation({ session, notes, write }),
  });
  const hook = { current: undefined, writes: undefined };
  const texts = [];
  const onMount = jest.fn();
  function Layout() {
    hook.current = useMutation(save);
    hook.writes = useWrites();
    React.useEffect(() => void onMount(), []);
    return (
      <Commits texts={texts}>
        <Value of={session} />|<Outlet />
      </Commits>
    );
  }
  const children = [
    ...routes({ session, notes }),
    { path: '/', element: 'home' },
    { path: '/notes', promises: [notes], element: <Value of={notes} />, ErrorBoundary: Problem },
  ];
  const table = [{ promises: [session], Component: Layout, children, ...root }];
  const app = await mount(host, table, { url: '/notes', fallback: 'fallback', onError() {}, ...options });
  if (who.last) await answer(who, 'ann');
  if (read.last) await answer(read, "ann's");
  texts.splice(0, texts.length - 1);
  /** Without the marks of loading. */
  const seen = () =>
    texts.map((text) => text.replaceAll('…', '')).filter((text, at, all) => text !== all[at - 1]);
  return { app, who, read, write, session, notes, save, hook, seen, onMount };
}
