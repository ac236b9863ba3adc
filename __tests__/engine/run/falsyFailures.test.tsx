// A failure is reported as a truthy error, whatever was thrown.
import {
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  useInfiniteLoader,
  useLoader,
  useLoadError,
  useMutation,
} from 'redux-ahead';
import { HOSTS, mount, step, takeLogs } from '../../support/app';
import { home, throwing } from '../../support/loaders';

const CAUSES = [undefined, null, 0, '', false];

describe.each(HOSTS)('with %s', (host) => {
  test.each([...CAUSES.map((cause) => [cause, {}]), ['no', { serializeError: () => undefined }]])(
    'a write, a load and a next page that reject with %p have an error',
    async (cause, options) => {
      const reject = () => Promise.reject(cause);
      const save = defineMutation({ key: 'save', promise: reject });
      const loader = defineLoader({ key: 'defined', promise: reject });
      const list = defineInfiniteLoader({
        key: 'list',
        first: 0,
        promise: ({ cursor }) => (cursor ? reject() : []),
        next: () => 1,
      });
      let hooks;
      const Page = () => (
        (hooks = [useMutation(save), useInfiniteLoader(list), useLoader(loader), useLoader('item')]),
        null
      );
      const app = await mount(
        host,
        [{ path: '/', promises: [{ key: 'item', promise: reject }], Component: Page }],
        options,
      );
      const endings = [];
      await step(() => hooks[0].mutate().then((ending) => endings.push(ending)));
      await step(() => app.store.dispatch(save()).then((action) => endings.push(action)));
      await step(() => hooks[1].loadMore());
      expect([...hooks, ...endings].map(({ error }) => error?.name)).toEqual(Array(6).fill('Error'));
    },
  );

  test('a boundary has an error for a render that throws null', async () => {
    const app = await mount(host, [
      { path: '/', Component: throwing(null), ErrorBoundary: () => useLoadError().name },
    ]);
    takeLogs();
    expect(app.text()).toBe('Error');
  });

  test('an async onError that rejects is logged, as one that throws is', async () => {
    const onError = async () => Promise.reject(new Error('the reporter is down'));
    const app = await mount(host, [{ ...home, promises: [{ promise: throwing(new Error('no')) }] }], {
      onError,
    });
    expect([app.text(), takeLogs()]).toEqual(['home', expect.stringContaining('the reporter is down')]);
  });
});
