// Runs one app on the real redux-connect and on this entry.
import * as ahead from 'redux-ahead/react-router-5';
import * as reduxConnect from 'redux-connect';
import * as reduxConnectStore from 'redux-connect/lib/store';
import { kitFor, unmountAll } from './kit';

const LIBRARIES = { theirs: { ...reduxConnect, ...reduxConnectStore }, ours: ahead };

/** What `scenario` returns on each library. It gets the library's exports and a kit that is bound to it. */
export async function onEach(scenario) {
  const results = {};
  for (const [name, library] of Object.entries(LIBRARIES)) {
    results[name] = await scenario({ ...library, ...kitFor(library) });
    await unmountAll();
  }
  return results;
}

/** Evens out three differences that differences.test.tsx pins: `@ahead`, `meta`, and where BEGIN comes. */
function snapshotOf({ store, html }, seen) {
  const actions = store.actions.slice(seen).map(({ meta: _, ...action }) => action);
  const isBegin = ({ type }) => type.endsWith('BEGIN_GLOBAL_LOAD');
  const root = store.getState();
  const { reduxAsyncConnect, ...others } = root.toJS?.() ?? root;
  const { '@ahead': _, ...slice } = reduxAsyncConnect.toJS?.() ?? reduxAsyncConnect;
  return {
    html: html(),
    state: { ...others, reduxAsyncConnect: slice },
    actions: [...actions.filter(isBegin), ...actions.filter((action) => !isBegin(action))],
  };
}

/**
 * A test whose own expectations hold on both libraries, and whose HTML, state and actions are equal on both
 * at each `compare()` and at the end.
 */
export function testSame(name, scenario) {
  test(name, async () => {
    const { ours, theirs } = await onEach(async (library) => {
      const seen = new Map();
      const snapshots = [];
      const compare = () => {
        for (const [app, count] of seen) {
          snapshots.push(snapshotOf(app, count));
          seen.set(app, app.store.actions.length);
        }
      };
      await scenario({ ...library, ...kitFor(library, (app) => seen.set(app, 0)), compare });
      compare();
      return snapshots;
    });
    expect(theirs).not.toEqual([]);
    expect(ours).toEqual(theirs);
  });
}
