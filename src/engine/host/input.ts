// Whether the visitor has done anything since a given moment. It only ever permits: a retry, or a navigation.

const INPUTS = ['pointerdown', 'click', 'keydown', 'input', 'change', 'submit', 'wheel', 'drop'];

let count = 0;
let latest: Event | undefined;

function onInput(event: Event): void {
  count++;
  latest = event;
}

/** A number that rises with each input. Counting begins with the first call. React Native has no such events. */
export function countInputs(): number {
  const page: Partial<EventTarget> = globalThis.window ?? {};
  for (const type of INPUTS) page.addEventListener?.(type, onInput, { capture: true, passive: true });
  return count;
}

/** Whether the browser is calling the listeners of an input now. */
export const isDuringInput = (): boolean => !!latest?.eventPhase;
