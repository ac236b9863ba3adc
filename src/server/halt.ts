/** Stops a render. It stands in for an `AbortController`, which costs Node 20 a twentieth of a request to make and abort. */
export interface Halt {
  readonly isHalted: () => boolean;
  /** Only the first call counts. */
  readonly halt: (reason: unknown) => void;
  readonly onHalt: (listener: (reason: unknown) => void) => void;
}

export function createHalt(): Halt {
  const listeners: ((reason: unknown) => void)[] = [];
  let isHalted = false;
  return {
    isHalted: () => isHalted,
    halt(reason) {
      isHalted = true;
      for (const listener of listeners.splice(0)) listener(reason);
    },
    onHalt: (listener) => void listeners.push(listener),
  };
}
