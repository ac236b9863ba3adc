// The markup that every contender renders.
import React, { createContext, Suspense, useContext, useLayoutEffect } from 'react';
import { Cards } from './Cards.jsx';
import { labelOf } from './workload.js';

/** The labels that were rendered in the commit under way. The browser's driver empties it. */
export const committed = new Set();

const HasCards = createContext(false);

export function Records({ records }) {
  const label = records ? labelOf(records) : 'Loading';
  useLayoutEffect(() => void committed.add(label));
  if (!useContext(HasCards) || !records) return <p>{label}</p>;
  return (
    <section>
      <p>{label}</p>
      <Cards records={records} />
    </section>
  );
}

/** `children` are the route's values. `Link` is given in the browser only, and leads to the pages beside this one. */
export function View({ route, outlet, Link, Widget, Form, children }) {
  return (
    <div>
      {Link && route.next && <Link page={route.next} step={1} />}
      {Link && route.previous && <Link page={route.previous} step={-1} />}
      {route.hasCards ? <HasCards.Provider value>{children}</HasCards.Provider> : children}
      {route.hasForm && <Form />}
      {route.widgets?.map((name) => (
        <Widget key={name} name={name} />
      ))}
      {outlet}
    </div>
  );
}

/** Around a value that follows the shell. */
export const Streamed = ({ children }) => <Suspense fallback={<Records />}>{children}</Suspense>;

const Awaited = ({ promise }) => <Records records={React.use(promise)} />;

export const listRecords = (values) =>
  values.map((value, at) =>
    value instanceof Promise ? (
      <Streamed key={at}>
        <Awaited promise={value} />
      </Streamed>
    ) : (
      <Records key={at} records={value} />
    ),
  );
