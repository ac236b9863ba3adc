// Recipes on values that are not plain.
import { freeze } from '@reduxjs/toolkit';
import { List } from 'immutable';
import { defineLoader, defineMutation } from 'redux-ahead';
import { makeStore, mount, refuse, source, takeLogs } from '../support/app';

class Cart {
  lines = [{ count: 1 }];
  add() {
    this.lines.push({ count: 1 });
  }
}

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
  set cents(cents) {
    this.#cents = cents;
  }
  plus(cents) {
    return new Money(this.#cents + cents);
  }
}

class Tally {
  #count = 0;
  get count() {
    return this.#count;
  }
  raise() {
    this.#count++;
  }
}

/** Loads what `make` gives, and sends a write with `recipe`. */
async function writing(make, recipe) {
  const read = jest.fn(async () => make());
  const write = source();
  const item = defineLoader({ key: 'item', promise: read });
  const store = makeStore(undefined, { checks: false });
  const app = await mount('ReduxAsyncConnect', [{ path: '/', promises: [item], element: null }], { store });
  takeLogs();
  const loaded = store.slice().item;
  const optimistic = (_, { update }) => update(item, undefined, recipe);
  await app.dispatch(defineMutation({ key: 'save', promise: () => write({}), optimistic })());
  return { read, write, loaded, value: () => store.slice().item };
}

class Link {
  toJSON() {
    return 'link';
  }
}

function ring() {
  const node = Object.assign(new Link(), { name: 'a' });
  return Object.assign(node, { self: node });
}

test.each([
  ['a Set', () => ({ tags: new Set('a') }), (d) => void d.tags.add('b'), { tags: new Set('ab') }],
  [
    'a value with a Set, spread',
    () => ({ tags: new Set('a') }),
    (d) => ({ ...d, n: 1 }),
    { tags: new Set('a'), n: 1 },
  ],
  ['a Map', () => new Map([[1, { n: 1 }]]), (d) => void d.get(1).n++, new Map([[1, { n: 2 }]])],
  ['a Date, replaced', () => new Date(1), () => new Date(2), new Date(2)],
  ['a Date, in place', () => new Date(1), (d) => void d.setTime(2), new Date(2)],
  [
    'a Date in a row',
    () => [{ due: new Date(0) }],
    (d) => void d[0].due.setUTCDate(9),
    [{ due: new Date(8 * 864e5) }],
  ],
  [
    'a Date in a Map',
    () => new Map([[1, new Date(1)]]),
    (d) => void d.get(1).setTime(2),
    new Map([[1, new Date(2)]]),
  ],
  [
    'a Date in a frozen Map',
    () => freeze(new Map([[1, new Date(1)]])),
    (d) => void d.get(1).setTime(2),
    new Map([[1, new Date(2)]]),
  ],
  [
    'a Date that is a key',
    () => new Map([[new Date(1), 1]]),
    (d) => d.forEach((_, key) => key.setTime(2)),
    new Map([[new Date(2), 1]]),
  ],
  [
    'a Date in a Set',
    () => new Set([new Date(1)]),
    (d) => d.forEach((each) => each.setTime(2)),
    new Set([new Date(2)]),
  ],
  [
    'an instance',
    () => ({ cart: new Cart() }),
    (d) => d.cart.add(),
    { cart: Object.assign(new Cart(), { lines: [{ count: 1 }, { count: 1 }] }) },
  ],
  [
    'deep in an instance',
    () => new Cart(),
    (d) => void d.lines[0].count++,
    Object.assign(new Cart(), { lines: [{ count: 2 }] }),
  ],
  ['a cycle', ring, (d) => void (d.self.name = 'b'), Object.assign(ring(), { name: 'b' })],
  ['bytes', () => ({ bytes: Uint8Array.of(1) }), (d) => void d.bytes[0]++, { bytes: Uint8Array.of(2) }],
  [
    'an Immutable list',
    () => ({ list: List([1]) }),
    (d) => void (d.list = d.list.push(2)),
    { list: List([1, 2]) },
  ],
])(
  'a recipe changes %s, leaves the loaded value alone, and is taken back',
  async (_, make, recipe, edited) => {
    const { write, loaded, value } = await writing(make, recipe);
    expect([value(), loaded, write.calls.length]).toStrictEqual([edited, make(), 1]);
    await refuse(write, new Error('no'));
    expect(value()).toBe(loaded);
  },
);

test('what a recipe leaves alone keeps its identity, and can be compared by it', async () => {
  const [kept, gone] = [new Cart(), new Cart()];
  const { value, loaded } = await writing(
    () => ({ carts: [kept, gone], at: [new Date(1), new Date(1)], rest: { at: new Date(1) } }),
    (draft) => {
      draft.carts = draft.carts.filter((cart) => cart !== gone);
      draft.at[0].setTime(2);
    },
  );
  const { carts, at, rest } = value();
  expect([carts.length, carts[0] === kept, +at[0], at[1] === loaded.at[1], rest === loaded.rest]).toEqual([
    1,
    true,
    2,
    true,
    true,
  ]);
});

test('an instance with private fields can be read and replaced', async () => {
  const { value, loaded } = await writing(
    () => ({ total: new Money(1) }),
    (draft) => void (draft.total = draft.total.plus(1)),
  );
  expect([value().total.cents, loaded.total.cents]).toEqual([2, 1]);
});

test('an instance that caches what a recipe reads from it can be read, as a moment can', async () => {
  class Locale {
    formats = {};
    ordinal = function (day) {
      return `${day}th`;
    };
    format(name) {
      return (this.formats[name] ??= this.ordinal(9));
    }
  }
  const { value } = await writing(
    () => ({ locale: new Locale() }),
    (draft) => void (draft.label = draft.locale.format('ll')),
  );
  expect(value().label).toBe('9th');
});

const secrets = new WeakMap();

class Sealed {
  constructor() {
    secrets.set(this, 1);
  }
}

class Bound {
  count = 0;
  raise = () => void this.count++;
}

const make = () => ({
  due: new Date(1),
  rows: [{ total: new Money(1), link: new URL('http://a.test/') }],
  cart: new Cart(),
  sealed: new Sealed(),
  bound: new Bound(),
});
const print = ({ due, rows: [{ total, link }] }) => `${+due} ${total.cents} ${link}`;

test.each([
  [
    'sets a private field',
    (d) => void (d.due.setTime(2), (d.rows[0].total.cents = 2)),
    /changed item\.rows\.0\.total in place.*Put a new instance/,
  ],
  ['changes a URL', (d) => void (d.rows[0].link.pathname = '/b'), /changed item\.rows\.0\.link in place/],
  [
    'changes an instance with state in a WeakMap',
    (d) => void (d.sealed.name = 'b'),
    /changed item\.sealed in place/,
  ],
  ['changes an instance with a bound method', (d) => d.bound.raise(), /changed item\.bound in place/],
  [
    'puts a draft in an instance',
    (d) => void d.cart.lines.push(d.rows[0]),
    /draft in item\.cart\.lines\.1, inside an instance\. Put current\(part\) there/,
  ],
  [
    'puts a draft in a new instance',
    (d) => void (d.cart = Object.assign(new Cart(), { lines: d.rows })),
    /draft in item\.cart\.lines, inside/,
  ],
  ['throws half way', (d) => void (d.due.setTime(2), d.missing.x), /optimistic edit threw/],
  [
    'returns what a setter gave',
    (d) => d.due.setTime(2),
    /both changed item\.due and returned a value\. Put its body in braces/,
  ],
])('a recipe that %s changes nothing, and its write is not sent', async (_, recipe, message) => {
  const { write, loaded, value, read } = await writing(make, recipe);
  expect(takeLogs()).toMatch(message);
  expect([value() === loaded, print(loaded), write.calls.length, read.mock.calls.length]).toEqual([
    true,
    print(make()),
    0,
    1,
  ]);
});

test('a method that changes a private field is refused too, and the value loads again', async () => {
  const { write, value } = await writing(
    () => ({ tally: new Tally() }),
    (draft) => draft.tally.raise(),
  );
  expect(takeLogs()).toContain('item.tally in place');
  expect([value().tally.count, write.calls.length]).toEqual([0, 0]);
});
