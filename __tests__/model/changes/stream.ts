// The first page as a server sends it: its state, and then the note that the page does not wait for.
import { createStore } from '../harness';

function setReadyState(value) {
  Object.defineProperty(document, 'readyState', { value, configurable: true });
  document.dispatchEvent(new window.Event('readystatechange'));
}

/** Gives the state that the browser starts from. The model server gets a request for what is still to come. */
export async function receivePage({ library }, world, scenario) {
  // A server does not pair its actions as a browser must.
  const { store } = createStore(library, { breaches: [] });
  const children = world.nodes.map(({ segment, promises }) => ({ path: segment, promises }));
  world.isOnServer = true;
  await library.loadOnServer({ store, routes: [{ children }], location: scenario.start });
  world.isOnServer = false;

  document.getElementById('redux-ahead-state')?.remove();
  const script = Object.assign(document.createElement('script'), {
    id: 'redux-ahead-state',
    type: 'application/json',
  });
  script.textContent = JSON.stringify(store.getState());
  document.body.append(script);

  const id = Number(scenario.start.split('/')[2]);
  const isStreamed = id && scenario.note.how !== 'always';
  const messages = (window.__reduxAhead = isStreamed ? [{ position: `note(${id})` }] : []);
  if (isStreamed) {
    const { data } = world;
    setReadyState('loading');
    void world.server
      .ask({ isStream: true }, () => data.readNote(id))
      .then(
        (note) => {
          messages.push({ position: `note(${id})`, result: { status: 'done', data: note } });
        },
        () => {},
      )
      .then(() => setReadyState('complete'));
  } else setReadyState('complete');
  return library.readServerState();
}
