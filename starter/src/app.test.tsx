import { act, cleanup, fireEvent, render, screen } from '@testing-library/react';
import { Provider } from 'react-redux';
import { MemoryRouter } from 'react-router';
import { invalid, ReduxAsyncConnect } from 'redux-ahead';
import { afterEach, expect, test, vi } from 'vitest';
import type { Api } from './api';
import { routes } from './routes';
import type { Book } from './schemas';
import { createStore } from './store';

const emma: Book = { id: 1, title: 'Emma', author: 'Jane Austen', shelf: 'To read', notes: '' };

// jsdom has no scrolling.
window.scrollTo = () => {};
afterEach(cleanup);

/** Renders the real routes and store. Only the API is fake. */
function open(url: string, fakes: Partial<Api>) {
  const api: Api = { list: async () => [], get: async () => emma, add: async () => emma, ...fakes };
  render(
    <Provider store={createStore()}>
      <MemoryRouter initialEntries={[url]}>
        <ReduxAsyncConnect routes={routes} helpers={{ api }} />
      </MemoryRouter>
    </Provider>,
  );
}

test('the list follows the filter in the URL', async () => {
  open('/?shelf=Finished', { list: async ({ shelf }) => (shelf === 'Finished' ? [] : [emma]) });
  await screen.findByText('No books');

  fireEvent.click(screen.getByRole('link', { name: 'All' }));
  expect(await screen.findByRole('link', { name: /Emma/ })).toHaveProperty('pathname', '/books/1');
});

test('a missing book is not found', async () => {
  open('/books/2', { get: () => Promise.reject(new Response(null, { status: 404 })) });
  expect((await screen.findByRole('heading')).textContent).toBe('Not found');
});

test('the form saves a book only once it is valid, and then shows it', async () => {
  const add = vi.fn<Api['add']>(async () => emma);
  open('/books/new', { add });

  fireEvent.change(await screen.findByLabelText('Title'), { target: { value: 'Emma' } });
  fireEvent.click(screen.getByRole('button', { name: 'Save' }));
  expect((await screen.findByRole('alert')).textContent).toBe('Enter the author.');

  fireEvent.change(screen.getByLabelText('Author'), { target: { value: 'Jane Austen' } });
  fireEvent.click(screen.getByRole('button', { name: 'Save' }));
  await screen.findByRole('heading', { name: 'Emma' });
  expect(add).toHaveBeenCalledExactlyOnceWith({
    title: 'Emma',
    author: 'Jane Austen',
    shelf: 'To read',
    notes: '',
  });
});

test.each([
  [new Error('Offline'), 'Please try again.'],
  [invalid('The shelf is full.'), 'The shelf is full.'],
  [invalid({ title: 'You have that book.' }), 'You have that book.'],
])('a save that fails after the visitor has left is reported (%#)', async (failure, reason) => {
  const refusals: (() => void)[] = [];
  open('/books/new', {
    add: () => new Promise((_, reject) => refusals.push(() => reject(failure))),
  });

  fireEvent.change(await screen.findByLabelText('Title'), { target: { value: 'Emma' } });
  fireEvent.change(screen.getByLabelText('Author'), { target: { value: 'Jane Austen' } });
  fireEvent.click(screen.getByRole('button', { name: 'Save' }));
  fireEvent.click(screen.getByRole('link', { name: 'Bookshelf' }));
  await screen.findByText('No books');

  await act(async () => refusals.forEach((refuse) => refuse()));
  expect((await screen.findByRole('alert')).textContent).toContain(`A change was not saved. ${reason}`);
});
