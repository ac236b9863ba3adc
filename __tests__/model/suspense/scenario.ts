// Widgets that read with `useLoaderValue`, under the app's own Suspense and error boundaries, in tabs that transitions open.
import fc from 'fast-check';

const pick = fc.nat(59);
const rarely = fc.nat(3).map((n) => n === 3);

/** Each has a loader of its own. A declared one is listed by the route, which does not wait for it. */
const widget = fc.record({ isDeclared: fc.boolean(), hasOwnSuspense: rarely });

/** The widgets of a group share one `<Suspense>`. A group in the tab is there only while that is open. */
const group = fc.record({
  widgets: fc.array(widget, { minLength: 1, maxLength: 3 }),
  place: fc.constantFrom('page', 'tab', 'held tab'),
});

const command = fc.oneof(
  { weight: 4, arbitrary: fc.record({ type: fc.constant('settle'), call: pick }) },
  { weight: 6, arbitrary: fc.record({ type: fc.constant('fail'), call: pick }) },
  { weight: 3, arbitrary: fc.record({ type: fc.constant('retry'), widget: pick }) },
  { weight: 3, arbitrary: fc.record({ type: fc.constant('open') }) },
  {
    weight: 3,
    arbitrary: fc.record({ type: fc.constant('render'), isTransition: fc.boolean(), isClick: fc.boolean() }),
  },
  fc.record({ type: fc.constant('push') }),
);

export const suspenseScenario = fc.record({
  groups: fc.array(group, { minLength: 1, maxLength: 3 }),
  isStrict: rarely,
  /** On the real scheduler, each widget takes long enough for React to end a slice of its render there. */
  isHeavy: rarely,
  steps: fc.array(command, { maxLength: 16, size: 'max' }),
});
