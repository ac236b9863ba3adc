// Two apps in one window stand for two tabs. The browser's own channel is tried on the atlas.
import { invalidate, resetLoaders, setData } from 'redux-ahead';
import { answer, HOSTS, refuse, step } from '../../support/app';
import { httpError } from '../../support/loaders';
import { signedIn } from './kit';

const open = new Set<Channel>();
let sent = [];

/** It delivers only when the test says so. */
class Channel {
  onmessage;
  constructor() {
    open.add(this);
  }
  postMessage = (data) => sent.push({ from: this, data });
  close = () => open.delete(this);
}

const deliver = () =>
  step(() => {
    for (const { from, data } of sent.splice(0)) {
      for (const channel of open) if (channel !== from) channel.onmessage({ data });
    }
  });

const { BroadcastChannel } = globalThis;
beforeEach(() => {
  Object.assign(globalThis, { BroadcastChannel: Channel });
  sent = [];
});
afterAll(() => void Object.assign(globalThis, { BroadcastChannel }));

const turn = (type, persisted) =>
  step(() => window.dispatchEvent(Object.assign(new Event(type), { persisted })));

describe.each(HOSTS)('two tabs with %s', (host) => {
  test('share a change of visitor, by one message that has only the key', async () => {
    const [one, other] = [await signedIn(host), await signedIn(host)];
    await one.app.dispatch(setData(one.session, undefined, 'ann:no change'));
    await one.app.dispatch(setData(one.session, undefined, 'bob'));
    await answer(one.read, "bob's");
    expect(sent.map(({ data }) => data)).toEqual(['session']);
    await deliver();
    await answer(other.who, 'bob');
    await answer(other.read, "bob's");
    expect([other.seen(), sent]).toEqual([["ann|ann's", "bob|bob's"], []]);

    await other.app.dispatch(invalidate(other.session));
    await answer(other.who, null);
    await answer(other.read, 'public');
    expect(sent).toHaveLength(1);
  });

  test('do not wake each other, even if a guard gives another answer each time', async () => {
    let count = 0;
    const session = { guard: true, promise: async () => `visitor ${count++}` };
    const start = () => signedIn(host, { url: '/', session });
    const [one] = [await start(), await start()];
    await one.app.dispatch(invalidate(one.session));
    await deliver();
    expect([count, sent]).toEqual([4, []]);
  });

  test('share a sign-in after a sign-out from elsewhere that the loader answered with a 401', async () => {
    const { app, who, read, session } = await signedIn(host, { session: { optional: true } });
    await step(() => open.forEach(({ onmessage }) => onmessage({ data: 'session' })));
    await refuse(who, httpError(401));
    expect(sent).toEqual([]);
    await app.dispatch(setData(session, undefined, 'bob'));
    await answer(read, "bob's");
    expect(sent).toHaveLength(1);
  });

  test('share a sign-out that was made with resetLoaders()', async () => {
    const { app, who, read } = await signedIn(host);
    await app.dispatch(resetLoaders());
    await answer(who, null);
    await answer(read, 'public');
    expect(sent).toHaveLength(1);
  });

  test('hang up in the back/forward cache and when unmounted, and ask again on a return', async () => {
    const { app, who } = await signedIn(host);
    await turn('pagehide', true);
    expect(open.size).toBe(0);
    await turn('pageshow', true);
    await answer(who, 'ann');
    expect([open.size, who.calls.length]).toEqual([1, 2]);
    await app.unmount();
    expect(open.size).toBe(0);
  });
});
