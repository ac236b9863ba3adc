import { defineLoader } from 'redux-ahead';
import { answer, HOSTS, mount, page, source } from '../../support/app';

describe.each(HOSTS)('defined loaders with %s', (host) => {
  test('every independent loader starts before any has settled, and a dependent when its needs have', async () => {
    const [a, b, c, d] = [source(), source(), source(), source()];
    const need = defineLoader({ key: 'need', promise: c });
    const dependent = defineLoader({ key: 'dependent', needs: { first: need }, promise: d });
    const app = await mount(host, [
      {
        promises: [defineLoader({ key: 'a', promise: a })],
        children: [
          {
            promises: [defineLoader({ key: 'b', promise: b })],
            children: [{ path: '/', promises: [dependent], element: page('p', dependent, 'need') }],
          },
        ],
      },
    ]);
    expect([a, b, c, d].map(({ calls }) => calls.length)).toEqual([1, 1, 1, 0]);
    await answer(c, 'C');
    expect(d.last.context.needs).toEqual({ first: 'C' });
    expect(d.last.context).not.toHaveProperty('params');
    for (const each of [d, b, a]) await answer(each, 'x');
    expect(app.text()).toBe('p(x,C)');
  });

  test('a loader fails with its need, uncalled, and the failure is reported once', async () => {
    const [promise, onError] = [jest.fn(), jest.fn()];
    const need = defineLoader({ key: 'need', promise: () => Promise.reject(new Error('no')) });
    const dependent = defineLoader({ key: 'dependent', needs: { need }, promise });
    const app = await mount(host, [{ path: '/', promises: [dependent], element: page('p', dependent) }], {
      onError,
    });
    expect([app.text(), promise.mock.calls.length, onError.mock.calls.length]).toEqual(['p(!no)', 0, 1]);
  });
});
