import React from 'react';
import { createPortal } from 'react-dom';
import {
  defineLoader,
  defineMutation,
  invalid,
  isInvalid,
  resetLoaders,
  useForm,
  useLoaderValue,
  useWrites,
} from 'redux-ahead';
import * as z from 'zod';
import { answer, HOSTS, mount, page, refuse, source, step, takeLogs } from '../support/app';
import { atEditor } from './kit';

const idle = { values: {}, issues: {}, error: null, data: undefined, pending: false };
const stateOf = ({ current: { props: _, ...state } }) => state;

describe.each(HOSTS.flatMap((host) => [false, true].map((strict) => [host, strict])))(
  'with %s (StrictMode: %s)',
  (host, strict) => {
    test("a success gives the schema's output to promise, and resets the form", async () => {
      const { write, hook, field, submit } = await atEditor(host, { strict });
      expect(stateOf(hook)).toEqual(idle);
      await submit({ title: ' Hello ', body: 'a\nb' });
      expect(write.calls.map(({ args }) => args)).toEqual([{ title: 'Hello', body: 'a\nb' }]);
      expect(stateOf(hook)).toEqual({ ...idle, values: { title: ' Hello ', body: 'a\nb' }, pending: true });
      await answer(write, { id: 1 });
      expect(stateOf(hook)).toEqual({ ...idle, data: { id: 1 } });
      expect([field('title').value, field('body').value]).toEqual(['', '']);
    });

    test('wrong input is not sent, keeps its text and focuses the first wrong field', async () => {
      const optimistic = jest.fn();
      const onError = jest.fn();
      const { write, hook, field, submit } = await atEditor(host, {
        strict,
        onError,
        mutation: { optimistic },
      });
      const values = { title: ' ', body: 'Far too many words' };
      await submit(values);
      expect(stateOf(hook)).toEqual({ ...idle, values, issues: { title: 'No title', body: 'Too long' } });
      expect([document.activeElement, field('body').value]).toEqual([field('title'), values.body]);
      await submit({ title: 'Hello' });
      expect([document.activeElement, hook.current.issues]).toEqual([field('body'), { body: 'Too long' }]);
      expect([write.calls, optimistic.mock.calls, onError.mock.calls]).toEqual([[], [], []]);
    });

    test('a second submit is ignored while the first is pending, even in the same tick', async () => {
      const { app, write, field, submit } = await atEditor(host, { strict });
      field('title').value = 'Hello';
      await step(() => [1, 2].forEach(() => app.container.querySelector('button').click()));
      await submit();
      expect(write.calls).toHaveLength(1);
      await answer(write);
      await submit({ title: 'Again' });
      await answer(write);
      expect([write.calls.length, field('title').value]).toEqual([2, '']);
    });
  },
);

describe.each(HOSTS)('with %s', (host) => {
  test('invalid() fills issues, any other failure is the error, and a new submit clears both', async () => {
    const { write, hook, field, submit } = await atEditor(host);
    const values = { title: 'Hello', body: '' };
    await submit();
    await refuse(write, invalid({ body: ['Say more', 'Much more'], title: [] }));
    expect(stateOf(hook)).toEqual({ ...idle, values, issues: { body: 'Say more' } });
    expect(document.activeElement).toBe(field('body'));
    await submit();
    expect(stateOf(hook)).toEqual({ ...idle, values, pending: true });
    await refuse(write, Object.assign(new Error('Down'), { status: 503, issues: [{ path: ['title'] }] }));
    const error = { name: 'Error', message: 'Down', status: 503 };
    expect([stateOf(hook), field('title').value]).toEqual([{ ...idle, values, error }, 'Hello']);
  });

  test.each([
    ['the whole input', 'Sold out', {}, 'Sold out'],
    ['a field', { title: ['Taken', 'Long'] }, { title: 'Taken' }, undefined],
    ['both', { title: 'Taken', '': 'Sold out' }, { title: 'Taken' }, 'Sold out'],
  ])(
    'invalid() for %s shows the same after its issues have crossed an API',
    async (_, given, issues, message) => {
      const { write, hook, submit } = await atEditor(host);
      const thrown = invalid(given);
      for (const error of [thrown, invalid(JSON.parse(JSON.stringify(thrown.issues)))]) {
        await submit();
        await refuse(write, error);
        expect([hook.current.issues, hook.current.error?.message]).toEqual([issues, message]);
      }
      const others = [z.string().safeParse(1).error, { status: 422, issues }, undefined];
      expect([thrown, ...others].map(isInvalid)).toEqual([true, false, false, false]);
    },
  );

  describe('with overlap', () => {
    async function afterThreeClicks() {
      const write = source();
      const cart = defineLoader({ key: 'cart', promise: async () => ({ quantity: 0 }) });
      const setQuantity = defineMutation({
        key: 'setQuantity',
        input: z.object({ quantity: z.coerce.number() }),
        promise: (args, context) => write({ ...context, args }),
        optimistic: (args, { update }) => update(cart, undefined, () => args),
        queue: 'cart',
      });
      function Quantity() {
        const { props, pending, error } = useForm(setQuantity, { overlap: true });
        const { quantity } = useLoaderValue(cart);
        const missed = useWrites().failed.length;
        return (
          <form {...props}>
            <button name="quantity" value={quantity + 1} />
            {[quantity, pending, error?.message, missed].join('|')}
          </form>
        );
      }
      const app = await mount(host, [{ path: '/', promises: [cart], Component: Quantity }]);
      for (let clicks = 0; clicks < 3; clicks++) await app.click('button');
      expect(app.container.textContent).toBe('3|true||0');
      return { write, shown: () => app.container.textContent };
    }

    test('every click counts, and the form shows how the last one ended', async () => {
      const { write, shown } = await afterThreeClicks();
      await answer(write);
      await answer(write);
      expect(shown()).toBe('3|true||0');
      await refuse(write, invalid('Only two left'));
      expect([shown(), write.calls.map(({ args }) => args.quantity)]).toEqual([
        '2|false|Only two left|0',
        [1, 2, 3],
      ]);
    });

    test('a failure that a later success has covered is listed by useWrites', async () => {
      const { write, shown } = await afterThreeClicks();
      await refuse(write, new Error('Down'));
      await answer(write);
      await answer(write);
      expect(shown()).toBe('3|false||1');
    });
  });

  test("a schema's issue with the whole input is the error", async () => {
    const input = z.object({}).refine(() => false, 'Not today');
    const { hook, submit } = await atEditor(host, { mutation: { input } });
    await submit();
    expect(hook.current).toMatchObject({ issues: {}, error: { status: 422, message: 'Not today' } });
  });

  test('with reset: false, a success keeps the text', async () => {
    const { write, hook, field, submit } = await atEditor(host, { form: { reset: false } });
    await submit();
    await answer(write);
    expect([hook.current.values.title, field('title').value]).toEqual(['Hello', 'Hello']);
  });

  test('an edit form is reset to the reloaded record, and only once that shows', async () => {
    const [read, write] = [source(), source()];
    const name = defineLoader({ key: 'name', promise: read });
    const rename = defineMutation({ key: 'rename', promise: write, invalidates: name });
    function Rename() {
      const { props, values, pending } = useForm(rename);
      const saved = useLoaderValue(name);
      return (
        <form {...props}>
          <input name="name" defaultValue={values.name ?? saved} />
          <button disabled={pending} />
        </form>
      );
    }
    const app = await mount(host, [{ path: '/', promises: [name], Component: Rename }]);
    await answer(read, 'old');
    const [input, button] = app.container.querySelector('form').elements;
    input.value = 'new';
    await app.click('button');
    await answer(write);
    expect([input.value, button.disabled]).toEqual(['new', true]);
    await answer(read, 'NEW');
    expect([input.value, button.disabled]).toEqual(['NEW', false]);
  });

  test('a success gives every kind of field the default that it was last rendered with', async () => {
    let saved = 'red';
    const options = ['red', 'blue'].map((colour) => <option key={colour}>{colour}</option>);
    const fields = ({ values }) => (
      <>
        <select name="edited" defaultValue={values.edited ?? saved}>
          {options}
        </select>
        <select name="fresh" defaultValue={values.fresh}>
          {options}
        </select>
        <select name="controlled" value={saved} onChange={() => {}}>
          {options}
        </select>
        <input name="tags[]" type="checkbox" value="a" defaultChecked={values.tags?.includes('a')} />
        <button />
      </>
    );
    const { app, write, field, submit } = await atEditor(host, { fields, mutation: { input: undefined } });
    await app.click('input');
    await submit({ edited: 'blue', fresh: 'blue' });
    saved = 'blue';
    await answer(write);
    expect(['edited', 'fresh', 'controlled'].map((name) => field(name).value)).toEqual([
      'blue',
      'red',
      'blue',
    ]);
    expect(field('tags[]').checked).toBe(false);
  });

  test.each(['success', 'failure'])(
    'a %s is not acted on again when Suspense reveals the form',
    async (end) => {
      const code = source();
      const Picker = React.lazy(code);
      function Opener() {
        const [isOpen, setIsOpen] = React.useState(false);
        return <a onClick={() => setIsOpen(true)}>{isOpen && <Picker />}</a>;
      }
      const save = defineMutation({
        key: 'save',
        promise: async () => (end === 'success' ? null : Promise.reject(invalid({ a: 'No' }))),
      });
      function Form() {
        const { props, issues } = useForm(save);
        return (
          <form {...props}>
            <input name="a" title={issues.a} />
            <input name="b" />
            <button />
          </form>
        );
      }
      const element = (
        <React.Suspense>
          <Form />
          <Opener />
        </React.Suspense>
      );
      const app = await mount(host, [{ path: '/', element }]);
      await app.click('button');
      const [first, second] = app.container.querySelectorAll('input');
      second.value = 'draft';
      second.focus();
      await app.click('a');
      await answer(code, { default: () => 'picker' });
      expect([app.text(), second.value, document.activeElement === first]).toEqual([
        'picker',
        'draft',
        false,
      ]);
    },
  );

  test('an optimistic edit shows at once, and a refusal takes it back', async () => {
    const write = source();
    const list = defineLoader({ key: 'list', promise: async () => ['a'] });
    const add = defineMutation({
      key: 'add',
      input: z.object({ letter: z.string().toLowerCase() }),
      promise: write,
      optimistic: ({ letter }, { update }) => update(list, undefined, (draft) => void draft.push(letter)),
    });
    function Add() {
      const { props, issues } = useForm(add);
      return (
        <form {...props}>
          {page('list', list)}
          <button name="letter" value="B" />
          {issues.letter}
        </form>
      );
    }
    const app = await mount(host, [{ path: '/', promises: [list], Component: Add }]);
    await app.click('button');
    expect(app.text()).toBe('list(a,b)');
    await refuse(write, invalid({ letter: 'Taken' }));
    expect(app.text()).toBe('list(a)Taken');
  });

  test("a reset of the store forgets the last visitor's text and issues", async () => {
    const { app, hook, submit } = await atEditor(host);
    await submit({ body: 'private' });
    await app.dispatch(resetLoaders());
    expect(stateOf(hook)).toEqual(idle);
  });

  test.each([
    ['/blog/editor?a=1&b=%20', undefined, '/blog/editor?a=1&b=%20&@post=publish&@form=x%26y'],
    ['/app/blog/editor#top', '/app', '/app/blog/editor?@post=publish&@form=x%26y'],
  ])('at %s, the action is the page itself', async (url, basename, action) => {
    const { hook } = await atEditor(host, { url, basename, form: { id: 'x&y' } });
    expect(hook.current.props).toMatchObject({ method: 'post', action });
  });
});

describe('a submit', () => {
  const [host] = HOSTS;
  const withFields = (fields) => atEditor(host, { mutation: { input: undefined }, fields: () => fields });

  test('has lists, the pressed button, and every name as a plain property', async () => {
    const hidden = ['tag', 'tag', 'one[]', '__proto__', 'a[b]', 'reset', 'elements'];
    const { app, write } = await withFields(
      <>
        {hidden.map((name, index) => (
          <input key={index} type="hidden" name={name} value={index} />
        ))}
        <input type="checkbox" name="off" />
        <button name="intent" value="draft" />
        <button name="intent" value="publish" id="second" />
      </>,
    );
    await app.click('#second');
    expect(JSON.stringify(write.last.args)).toBe(
      '{"tag":["0","1"],"one":["2"],"__proto__":"3","a[b]":"4","reset":"5","elements":"6","intent":"publish"}',
    );
    await answer(write);
  });

  test('of a form in a portal inside it, or by a button that goes elsewhere, is left alone', async () => {
    const onSubmit = (event) => event.preventDefault();
    const { app, write } = await withFields(
      <>
        {createPortal(<form id="inner" onSubmit={() => {}} />, document.body)}
        <button formAction="/export" />
        <button formMethod="dialog" id="cancel" />
      </>,
    );
    window.addEventListener('submit', onSubmit);
    await step(() => document.querySelector('#inner').requestSubmit());
    await app.click('button');
    await app.click('#cancel');
    window.removeEventListener('submit', onSubmit);
    expect(write.calls).toEqual([]);
  });

  test('that fails leaves the focus where the visitor has put it since', async () => {
    const { app, write, submit } = await atEditor(host, { beside: <input id="search" /> });
    await submit();
    app.container.querySelector('#search').focus();
    await refuse(write, invalid({ title: 'Taken' }));
    expect(document.activeElement.id).toBe('search');
  });

  test('whose schema wants a field that the form lacks is explained in development', async () => {
    const { submit } = await atEditor(host, { mutation: { input: z.object({ slug: z.string() }) } });
    await submit();
    expect(takeLogs()).toContain('Give a field name="slug"');
  });

  test.each([
    ['that the form lacks', 'slug', 422],
    ['that is hidden', 'id', 422],
    ['that is not ticked', 'agree', undefined],
  ])(
    'that the API refuses for a field %s has an error only if the issue has no place',
    async (_, name, status) => {
      const { app, write, hook } = await withFields(
        <>
          <input type="hidden" name="id" value="1" />
          <input type="checkbox" name="agree" />
          <button />
        </>,
      );
      await app.click('button');
      await refuse(write, invalid({ [name]: 'No' }));
      expect([hook.current.issues, hook.current.error?.status]).toEqual([{ [name]: 'No' }, status]);
    },
  );

  test('that succeeds leaves the text that was typed since, and its caret', async () => {
    const { write, field, submit } = await atEditor(host);
    await submit({ title: 'Hello', body: 'ac' });
    field('body').value = 'abc';
    field('body').setSelectionRange(2, 2);
    await answer(write);
    expect([field('title').value, field('body').value, field('body').selectionStart]).toEqual(['', 'abc', 2]);
  });

  test('replaces the defaults whole, until it succeeds', async () => {
    const defaults = {
      title: 'Saved',
      words: 0,
      tags: [1],
      isOn: true,
      isOff: false,
      none: null,
      author: {},
    };
    const asTexts = { title: 'Saved', words: '0', tags: ['1'], isOn: 'on' };
    const { write, hook, field, submit } = await atEditor(host, { form: { defaults } });
    expect([hook.current.values, field('title').value]).toEqual([asTexts, 'Saved']);
    await submit({ title: '' });
    expect(hook.current.values).toEqual({ title: '', body: '' });
    await submit();
    await answer(write);
    expect([hook.current.values, field('title').value]).toEqual([asTexts, 'Saved']);
  });
});

test.each([
  [
    'reads none of them',
    () => undefined,
    /"save" has an issue with "a", "b", but the page has not read it.*Render form.issues.a/,
  ],
  ['reads one of them', (issues) => issues.b, /^$/],
])('development warns of issues that nothing shows: the page %s', async (_, read, warning) => {
  const save = defineMutation({ key: 'save', promise: () => Promise.reject(invalid({ a: 'No', b: 'No' })) });
  function Form() {
    const { props, issues } = useForm(save);
    return (
      <form {...props}>
        <input name="a" />
        <button name="b">{read(issues)}</button>
      </form>
    );
  }
  await (await mount(HOSTS[0], [{ path: '/', Component: Form }])).click('button');
  expect(takeLogs()).toMatch(warning);
});
