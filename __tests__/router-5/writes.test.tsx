import {
  asyncConnect,
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  invalidate,
  redirect,
  useHelpers,
  useInfiniteLoader,
  useMutation,
  useRefresh,
} from 'redux-ahead/react-router-5';
import * as z from 'zod';
import { answer, mount, refuse, source, step } from './kit';

test('a write works in a store with no thunk middleware, and never shows an older answer', async () => {
  const [read, write] = [source(), source()];
  const name = defineLoader({ key: 'name', promise: read });
  const rename = defineMutation({
    key: 'rename',
    promise: (args, { helpers }) => helpers.write({ args }),
    optimistic: (next, { update }) => update(name, undefined, () => next),
    invalidates: name,
  });
  const shown = [];
  let hook;
  const Page = asyncConnect([name])((props) => {
    hook = useMutation(rename);
    shown.push(`${props.name}${hook.pending ? '…' : ''}${hook.error ? '!' : ''}`);
    return Object.keys(useHelpers()).join();
  });
  const app = await mount([{ path: '/', component: Page }], { fallback: 'wait', helpers: { write } });
  await answer(read, 'old');
  await app.dispatch(invalidate());
  await step(() => hook.mutate('new'));
  await answer(read, 'old');
  await answer(write);
  await answer(read, 'NEW');
  await step(() => hook.mutate('bad'));
  await refuse(write, new Error('no'));
  expect([app.text(), ...new Set(shown)]).toEqual([
    'write',
    'old',
    'old…',
    'new…',
    'NEW…',
    'NEW',
    'bad…',
    'NEW!',
  ]);
});

test('a list grows, refreshes whole on focus, and shows at once when it is stale', async () => {
  const read = source();
  const feed = defineInfiniteLoader({
    key: 'feed',
    first: 0,
    staleWhileRevalidate: Infinity,
    promise: read,
    next: (_, cursor) => cursor + 1,
  });
  let hook;
  const List = () => (useRefresh(), (hook = useInfiniteLoader(feed)).pages.join());
  const routes = [
    { path: '/feed', promises: [feed], component: List },
    { path: '/', component: () => 'home' },
  ];
  const app = await mount(routes, { url: '/feed', fallback: 'wait' });
  await answer(read, 'a');
  await step(hook.loadMore);
  await answer(read, 'b');
  await step(() => window.dispatchEvent(new Event('focus')));
  for (const page of 'AB') await answer(read, page);
  await app.go('/');
  await app.go('/feed');
  expect(app.text()).toBe('A,B');
  for (const page of 'xy') await answer(read, page);
  expect([app.text(), read.calls.length]).toEqual(['x,y', 6]);
});

test('a write checks its input and follows a redirect, unless the visitor has left', async () => {
  const [write, read] = [source(), source()];
  const save = defineMutation({
    key: 'save',
    input: z.object({ title: z.string('No title') }),
    promise: write,
  });
  let hook;
  const Editor = () => ((hook = useMutation(save)), `editor${hook.pending ? '…' : ''}`);
  const app = await mount([
    { path: '/', exact: true, component: Editor },
    { path: '/next', component: asyncConnect([{ promise: read }])(() => 'next') },
    { path: '/other', component: () => 'other' },
  ]);
  await step(() => hook.mutate({}));
  expect([hook.error.issues, write.calls]).toEqual([{ title: 'No title' }, []]);

  await step(() => hook.mutate({ title: 'a' }));
  await app.go('/other');
  await answer(write, redirect('/next'));
  expect(app.text()).toBe('other');

  await app.go('/');
  await step(() => hook.mutate({ title: 'a' }));
  await answer(write, redirect('/next'));
  expect(app.text()).toBe('editor…');
  await answer(read);
  expect(app.text()).toBe('next');
});
