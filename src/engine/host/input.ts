// Whether the visitor has done anything since a given moment. It only ever permits: a retry, or a navigation.

const INPUTS = ['click', 'keydown', 'input', 'change', 'submit', 'drop'];
/** These show that the visitor is there, but not that they want anything. */
const MOVES = ['pointerdown', 'pointermove', 'touchmove', 'wheel', 'scroll'];

let inputs = 0;
let moves = 0;
let latest: Event | undefined;
let listensTo: Partial<EventTarget> | undefined;

function onEvent(event: Event): void {
  if (INPUTS.includes(event.type)) inputs++;
  else moves++;
  latest = event;
}

/** A number that rises with each input. Counting begins with the first call. React Native has no such events. */
export function countInputs(): number {
  if (listensTo !== globalThis.window) {
    listensTo = globalThis.window;
    for (const type of [...INPUTS, ...MOVES]) {
      listensTo?.addEventListener?.(type, onEvent, { capture: true, passive: true });
    }
  }
  return inputs;
}

export const countInputsAndMoves = (): number => countInputs() + moves;

/** Whether the browser is calling the listeners of an input or a move now. */
export const isDuringInput = (): boolean => !!latest?.eventPhase;
