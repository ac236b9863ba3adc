// Text whose form has gone, and comes back.
import { fireEvent } from '@testing-library/react';
import React from 'react';
import { redirect } from 'react-router';
import { defineLoader, defineMutation, invalid, setData, useForm } from 'redux-ahead';
import { signedIn } from '../engine/visitors/kit';
import { answer, HOSTS, mount, onServer, refuse, step } from '../support/app';
import { httpError } from '../support/loaders';

describe.each(HOSTS)('with %s', (host) => {
  /** Ann has typed into the first form of `/editor`, which is behind a guard. */
  async function typing(formsOf = (Form) => <Form />) {
    const shared = {};
    function Form({ id = undefined }) {
      const { props, values, issues, error } = useForm(shared.save, { id });
      return (
        <form {...props}>
          <input name="title" defaultValue={values.title} />
          <button>{issues.title ?? error?.status}</button>
        </form>
      );
    }
    const kit = await signedIn(host, {
      strict: true,
      routes({ session }) {
        const promise = ({ needs }) => needs.session ?? redirect('/');
        const guard = defineLoader({ key: 'guard', guard: true, needs: { session }, promise });
        return [
          { path: '/editor', promises: [guard], element: formsOf(Form) },
          { path: '/other', element: <Form /> },
        ];
      },
    });
    const { app, session, hook } = kit;
    shared.save = kit.save;
    await app.go('/editor');
    const inputs = () => [...app.container.querySelectorAll('input')];
    await step(() => fireEvent.change(inputs()[0], { target: { value: 'Draft' } }));
    return {
      ...kit,
      become: (name) => app.dispatch(setData(session, undefined, name)),
      view: () => [
        inputs()
          .map(({ value }) => value)
          .join(),
        app.text(),
        hook.writes.failed.length,
      ],
    };
  }

  test.each([
    ['ann', 'Draft'],
    ['bob', ''],
  ])('what was typed when the session ended is there for %s as "%s", once', async (name, text) => {
    const { app, become, view } = await typing();
    await become(null);
    await become(name);
    await app.go('/editor');
    expect(view()).toEqual([text, `${name}|`, 0]);
    await app.go('/');
    await app.go('/editor');
    expect(view()[0]).toBe('');
  });

  test('what was typed is not kept when the visitor merely leaves', async () => {
    const { app, view } = await typing();
    await app.go('/');
    await app.back();
    expect(view()[0]).toBe('');
  });

  test('a submit that has found the session expired goes back into its form, and off the list of failures', async () => {
    const { app, who, write, become, view } = await typing();
    await app.click('button');
    await refuse(write, httpError(401));
    await answer(who, null);
    expect(view()).toEqual(['', '|home', 1]);
    await become('ann');
    await app.go('/editor');
    expect(view()).toEqual(['Draft', 'ann|401', 0]);
    await app.click('button');
    await answer(write);
    expect([view(), write.last.args]).toEqual([['', 'ann|', 0], { title: 'Draft' }]);
  });

  test.each(['retry', 'dismiss'])(
    'its text does not come back after a %s, even if more was typed',
    async (action) => {
      const { app, who, write, hook, become, view } = await typing();
      await app.click('button');
      app.container.querySelector('input').value = 'Draft and more';
      await refuse(write, httpError(401));
      await answer(who, null);
      await become('ann');
      await step(hook.writes.failed[0][action]);
      await answer(write);
      await app.go('/editor');
      expect(view()).toEqual(['', 'ann|', 0]);
    },
  );

  test('a submit that is refused after the visitor has left shows its issues at its own URL alone', async () => {
    const { app, write, view } = await typing();
    await app.click('button');
    await app.go('/');
    await refuse(write, invalid({ title: 'Taken' }));
    await app.go('/other');
    expect(view()).toEqual(['', 'ann|', 1]);
    await app.go('/');
    await app.go('/editor');
    expect(view()).toEqual(['Draft', 'ann|Taken', 0]);
  });

  test.each(['Sold out', { body: 'Too long', '': 'Sold out' }])(
    'so does a refusal of the whole form: %j',
    async (given) => {
      const { app, write, view } = await typing();
      await app.click('button');
      await app.go('/');
      await refuse(write, invalid(given));
      await app.go('/editor');
      expect(view()).toEqual(['Draft', 'ann|422', 0]);
    },
  );

  test.each([
    [
      'no id',
      (Form) => (
        <>
          <Form />
          <Form />
        </>
      ),
      [',', 'ann|', 1],
    ],
    [
      'ids',
      (Form) => (
        <>
          <Form id={1} />
          <Form id={2} />
        </>
      ),
      ['Draft,', 'ann|500', 0],
    ],
  ])(
    'of two forms with %s, only one that can be told apart gets its text back',
    async (_, formsOf, expected) => {
      const { app, write, view } = await typing(formsOf);
      await app.click('button');
      await app.go('/');
      await refuse(write, httpError(500));
      await app.back();
      expect(view()).toEqual(expected);
    },
  );

  test.each([
    ['refused', (write) => refuse(write, invalid({ title: 'Taken' })), ['Draft', 'ann|Taken', 0]],
    ['accepted', (write) => answer(write), ['', 'ann|', 0]],
  ])('a form that is back before its submit has been %s goes on with it', async (_, end, expected) => {
    const { app, write, view } = await typing();
    await app.click('button');
    await app.go('/');
    await app.back();
    await app.click('button');
    expect([view()[0], write.calls.length]).toEqual(['Draft', 1]);
    await end(write);
    expect(view()).toEqual(expected);
  });

  test('a form that is back while its write is being sent again goes on with that', async () => {
    const { app, write, hook, view } = await typing();
    await app.click('button');
    await app.go('/');
    await refuse(write, httpError(500));
    await step(hook.writes.failed[0].retry);
    await app.back();
    await app.click('button');
    await refuse(write, invalid({ title: 'Taken' }));
    expect([view(), write.calls.length]).toEqual([['Draft', 'ann|Taken', 0], 2]);
  });

  test('a write that is sent again from another page does not take the visitor away', async () => {
    const { app, write, hook } = await typing();
    await app.click('button');
    await app.go('/');
    await refuse(write, httpError(500));
    await step(hook.writes.failed[0].retry);
    await answer(write, redirect('/other'));
    expect([app.url(), hook.writes.failed]).toEqual(['/', []]);
  });
});

test.each(HOSTS)(
  "what is typed during a save that ends in a 401 is kept, on the server's page too, with %s",
  async (host) => {
    let name = 'ann';
    let fail;
    const session = defineLoader({ key: 'session', promise: async () => name, identity: (own) => own });
    const guard = defineLoader({ key: 'guard', guard: true, promise: async () => name ?? redirect('/') });
    const save = defineMutation({ key: 'save', promise: () => new Promise((_, reject) => (fail = reject)) });
    function Form() {
      const { props, values } = useForm(save, { id: 1 });
      return (
        <form {...props}>
          <input name="title" defaultValue={values.title} />
          <button />
        </form>
      );
    }
    const children = [
      { path: '/', element: 'home' },
      { path: '/editor', promises: [guard], mutations: [save], Component: Form },
    ];
    const routes = [{ promises: [session], children }];
    const app = await mount(host, routes, {
      url: '/editor',
      from: await onServer(host, routes, '/editor'),
      onError() {},
    });
    const input = () => app.container.querySelector('input');
    input().value = 'Draft';
    await app.click('button');
    input().value = 'Draft and more';
    name = null;
    await step(() => fail(httpError(401)));
    expect(app.text()).toBe('home');
    await app.dispatch(setData(session, undefined, (name = 'ann')));
    await app.go('/editor');
    expect(input().value).toBe('Draft and more');
  },
);
