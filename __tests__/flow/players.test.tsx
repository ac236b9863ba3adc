// A flow page whose URL changes many times a second, with no input, is not always a loop.
import React from 'react';
import { useNavigate } from 'react-router';
import { withFetchFlow } from 'redux-ahead';
import { answer, HOSTS, mount, source, step, takeLogs } from '../support/app';

beforeEach(() => jest.useFakeTimers({ doNotFake: ['setImmediate', 'queueMicrotask', 'nextTick'] }));

describe.each(HOSTS)('with %s', (host) => {
  async function open(Page) {
    const request = source();
    const Component = withFetchFlow({ component: 'wait', flag: 'caption', onRequest: () => request() })(Page);
    return { request, app: await mount(host, [{ path: '/', Component }]) };
  }

  test('a player that keeps its position in the URL is never stopped', async () => {
    const { app, request } = await open(({ caption }) => caption);
    for (let position = 0; position < 250; position++) {
      await answer(request, `at ${position}`);
      expect(app.text()).toBe(`at ${position}`);
      jest.advanceTimersByTime(250);
      await app.go(`/?t=${position}`, { replace: true });
    }
  });

  test('a page whose every answer makes it navigate, by way of its own state, is stopped', async () => {
    const { app, request } = await open(function Page({ caption }) {
      const navigate = useNavigate();
      const [seen, setSeen] = React.useState();
      React.useEffect(() => setSeen(caption), [caption]);
      // eslint-disable-next-line react-hooks/exhaustive-deps -- once for each answer
      React.useEffect(() => void (seen && navigate(`/?after=${seen}`)), [seen]);
      return 'page';
    });
    for (let count = 1; count <= request.calls.length && count < 200; count++) {
      await answer(request, count);
      jest.advanceTimersByTime(10);
    }
    await step();
    expect([request.calls.length < 130, app.text(), takeLogs()]).toEqual([
      true,
      'wait',
      expect.stringContaining('navigates without end'),
    ]);
  });
});
