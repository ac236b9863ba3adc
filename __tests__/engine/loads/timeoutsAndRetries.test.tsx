import { redirect } from 'react-router';
import { HOSTS, mount, Problem, refuse, source, step } from '../../support/app';
import { home, httpError, throwing } from '../../support/loaders';

describe.each(HOSTS)('failures with %s', (host) => {
  test('a timeout aborts the signal and fails with 504, over all tries', async () => {
    jest.useFakeTimers();
    const item = source();
    const app = await mount(
      host,
      [
        {
          path: '/',
          ErrorBoundary: Problem,
          promises: [{ key: 'a', promise: item, timeout: 1000, retry: 5 }],
        },
      ],
      { timeout: 10 },
    );
    await refuse(item, new Error('again'));
    await step(() => jest.advanceTimersByTime(999));
    expect([item.calls.length, item.last.signal.aborted]).toEqual([2, false]);
    await step(() => jest.advanceTimersByTime(1));
    expect([app.text(), item.last.signal.aborted]).toEqual(['problem:504:"a" timed out after 1000 ms', true]);
  });

  test('the default timeout in the browser is 60 s', async () => {
    jest.useFakeTimers();
    const app = await mount(
      host,
      [{ path: '/', ErrorBoundary: Problem, promises: [{ promise: source() }] }],
      { fallback: 'wait' },
    );
    await step(() => jest.advanceTimersByTime(59_999));
    expect(app.text()).toBe('wait');
    await step(() => jest.advanceTimersByTime(1));
    expect(app.text()).toMatch(/^problem:504/);
  });

  test.each([
    ['a 500', httpError(500), 3],
    ['a 404', httpError(404), 1],
    ['a redirect', redirect('/'), 1],
  ])('retry: 2 after %s makes %#', async (_, thrown, calls) => {
    jest.useFakeTimers();
    const promise = jest.fn(throwing(thrown));
    const app = await mount(host, [home, { path: '/a', promises: [{ promise, retry: 2 }] }]);
    await app.go('/a');
    expect(promise).toHaveBeenCalledTimes(1);
    for (let wait = 0; wait < 4; wait++) await step(() => jest.advanceTimersByTime(1000));
    expect(promise).toHaveBeenCalledTimes(calls);
  });

  test('an abort ends the retries', async () => {
    jest.useFakeTimers();
    const promise = jest.fn(throwing(new Error('no')));
    const app = await mount(host, [home, { path: '/a', promises: [{ promise, retry: 2 }] }]);
    await app.go('/a');
    await app.go('/');
    await step(() => jest.advanceTimersByTime(10_000));
    expect(promise).toHaveBeenCalledTimes(1);
  });
});
