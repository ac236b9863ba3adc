// The markup that every contender renders.
import { useLayoutEffect } from 'react';
import { labelOf } from './workload.js';

/** The labels that were rendered in the commit under way. The browser's driver empties it. */
export const committed = new Set();

export function Records({ records }) {
  const label = records ? labelOf(records) : 'Loading';
  useLayoutEffect(() => void committed.add(label));
  return <p>{label}</p>;
}

/** `children` are the route's values. `Link` is given in the browser only, and leads to the next page. */
export function View({ route, outlet, Link, Widget, children }) {
  return (
    <div>
      {Link && route.next && <Link page={route.next} />}
      {children}
      {route.widgets?.map((name) => (
        <Widget key={name} name={name} />
      ))}
      {outlet}
    </div>
  );
}

export const listRecords = (values) => values.map((records, at) => <Records key={at} records={records} />);
