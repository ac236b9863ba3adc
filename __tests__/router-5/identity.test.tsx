import React from 'react';
import { Prompt } from 'react-router';
import * as ahead from 'redux-ahead/react-router-5';
import { kitFor, view } from './kit';

const { mount } = kitFor(ahead);
const { asyncConnect, defineLoader, invalidate, redirect } = ahead;

test.each([false, true])(
  "a visitor's page leaves with them, with a <Prompt> that refuses: %s",
  async (refuses) => {
    let name = 'ann';
    const session = defineLoader({ key: 'session', promise: async () => name, identity: (own) => own });
    const guard = defineLoader({
      key: 'guard',
      guard: true,
      needs: { session },
      promise: ({ needs }) => needs.session ?? redirect('/sign-in'),
    });
    const Notes = asyncConnect([guard, { key: 'notes', promise: async () => `${name}'s` }])(({ notes }) => (
      <>
        {notes}
        <Prompt when={refuses} message={() => false} />
      </>
    ));
    const routes = [
      { path: '/sign-in', component: () => 'sign in' },
      { path: '/', component: Notes },
    ];
    const app = await mount([{ component: asyncConnect([session])(view('layout', 'session')), routes }]);
    name = 'bob';
    await app.dispatch(invalidate(session));
    expect(app.text()).toBe("layout(bob)bob's");
    name = null;
    await app.dispatch(invalidate(session));
    expect(app.text()).toMatch(/^layout\((null)?\)sign in$/);
  },
);
