import fc from 'fast-check';

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name)));

const loader = fc.record({
  sharing: weighted({ shared: 2, private: 1 }),
  /** Each picks one of the loaders before it. */
  needs: fc.array(fc.nat(5), { maxLength: 2 }),
  args: weighted({ none: 5, id: 3, notJson: 1 }),
  place: weighted({ blocking: 3, streamed: 2, shell: 1, boundary: 1, flags: 1, needed: 1 }),
  ending: weighted({
    value: 12,
    dataValue: 1,
    dataCookie: 1,
    refusal: 1,
    crash: 1,
    redirect: 1,
    thrownRedirect: 1,
  }),
  /** What it does besides. A shared loader can only change its needs in place. */
  effects: fc.subarray(['header', 'updateData', 'changeInPlace']),
});

const step = fc.record({
  kind: weighted({ settle: 12, arrive: 5, hangUp: 1 }),
  pick: fc.nat(20),
});

export const scenario = fc.record({
  loaders: fc.array(loader, { minLength: 1, maxLength: 6, size: 'max' }),
  visitors: fc.array(
    fc.record({
      id: weighted({ 1: 4, 2: 1 }),
      client: weighted({ browser: 4, crawler: 1 }),
      /** How their post ends, if they send one. */
      post: weighted({ none: 10, wrongInput: 1, refusal: 2, crash: 1, success: 1, redirect: 1 }),
    }),
    {
      minLength: 2,
      maxLength: 4,
    },
  ),
  steps: fc.array(step, { maxLength: 40, size: 'max' }),
});
