import { defineMutation, invalid } from 'redux-ahead';
import * as v from 'valibot';
import * as z from 'zod';
import { flushPromises, makeStore, source } from '../support/basics';

const schemaOf = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } });

test.each([
  ['Zod', z.object({ age: z.coerce.number().min(1, 'Young'), tags: z.array(z.string('No text')) })],
  [
    'Valibot',
    v.object({
      age: v.pipe(v.string(), v.transform(Number), v.minValue(1, 'Young')),
      tags: v.array(v.string('No text')),
    }),
  ],
])('a schema of %s checks a mutation that is dispatched', async (_, input) => {
  const promise = jest.fn(async (args) => args);
  const queue = jest.fn(() => 'one');
  const save = defineMutation({ key: 'save', input, promise, queue });
  const store = makeStore();
  const { error } = await store.dispatch(save({ age: '0', tags: ['a', 2] }));
  expect(error).toMatchObject({ status: 422, issues: { age: 'Young', tags: 'No text' } });
  expect([promise.mock.calls, queue.mock.calls]).toEqual([[], []]);
  expect(await store.dispatch(save({ age: '7', tags: [] })).unwrap()).toEqual({ age: 7, tags: [] });
  expect(queue.mock.calls).toEqual([[{ age: 7, tags: [] }]]);
});

test('calls whose schema takes time are sent in the order in which they were made', async () => {
  const check = source();
  const promise = jest.fn();
  const save = defineMutation({ key: 'save', input: schemaOf(check), promise });
  const store = makeStore();
  const calls = ['a', 'b', 'c'].map((letter) => store.dispatch(save(letter)));
  await flushPromises();
  check.calls[2].resolve({ value: 'C' });
  check.calls[1].resolve({ issues: [{ message: 'No' }] });
  await flushPromises();
  check.calls[0].resolve({ value: 'A' });
  await Promise.all(calls);
  expect(promise.mock.calls.map(([args]) => args)).toEqual(['A', 'C']);
});

test.each([
  ['the same mutation', (save) => save],
  ['another in its queue', (_, promise) => defineMutation({ key: 'publish', queue: () => 'doc', promise })],
])('a call of %s that needs no time does not overtake one', async (_, nextOf) => {
  const check = source();
  const promise = jest.fn();
  const input = schemaOf((value) => (value === 'slow' ? check() : { value }));
  const save = defineMutation({ key: 'save', queue: 'doc', input, promise });
  const store = makeStore();
  const calls = [store.dispatch(save('slow')), store.dispatch(nextOf(save, promise)('quick'))];
  await flushPromises();
  check.last.resolve({ value: 'slow' });
  await Promise.all(calls);
  expect(promise.mock.calls.map(([args]) => args)).toEqual(['slow', 'quick']);
});

test('a schema that throws is a failure like any other', async () => {
  const input = schemaOf(() => {
    throw new Error('Broken');
  });
  const { error } = await makeStore().dispatch(defineMutation({ key: 'save', input, promise() {} })());
  expect(error).toEqual({ name: 'Error', message: 'Broken' });
});

test('an input that is no schema, and issues that are no messages, are refused with the cure', () => {
  expect(() => defineMutation({ key: 'save', input: { title: z.string() }, promise() {} })).toThrow(
    /z\.object/,
  );
  for (const issues of [7, ['Taken'], { errors: { title: 'Taken' } }, undefined])
    expect(() => invalid(issues)).toThrow('Write invalid({ title:');
});
