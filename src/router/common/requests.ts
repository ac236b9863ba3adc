// A page that is held goes on rendering, so its effects may ask for navigations that the visitor no longer wants.
// React Router does not say who asks. This is what both hosts know instead: what the page has asked for before, and
// whether the visitor has done anything since.

import { createPath } from 'react-router';
import type { To } from 'react-router';
import { countInputs, countInputsAndMoves, isDuringInput } from '../../engine/host';
import { now } from '../../state/time';

/** What the page on screen has asked for. */
export interface Requests {
  /** Another page, or another location of the same one, is on screen. */
  readonly onNewPage: () => void;
  /** A navigation has been asked for, by anyone. */
  readonly onNavigation: () => void;
  /** Whether the visitor is giving input now, or has given any since either of those. */
  readonly isPrompted: () => boolean;
  /**
   * Whether `<Navigate>` may be asking again, as it does whenever its props are new objects. A request that follows
   * an input is never that, nor is one of the first few for a new target. Each call is noted.
   */
  readonly isEcho: (to: To, options: object | undefined) => boolean;
  /** Counts a request that is about to be made. It throws if the page is in a loop. */
  readonly count: (to: To) => void;
}

const ELEMENT_OPTIONS = ['replace', 'state', 'relative'];

/** Whether a navigation has the options that `<Navigate>` passes, and no others. An app's own call may have them too. */
export function hasElementOptions(options: object = {}): boolean {
  const names = Object.keys(options);
  return names.length === ELEMENT_OPTIONS.length && ELEMENT_OPTIONS.every((name) => names.includes(name));
}

/** A `<Navigate>` that has had this many targets makes a new one on every render. */
const MAX_TARGETS = 3;

/** A page may ask this often, in separate ticks, with no input, no new page and no pause. A frame is such a pause. */
const MAX_REQUESTS = 100;
const PAUSE = 6;

const textOf = (to: To): string => (typeof to === 'string' ? to : createPath(to));

export function createRequests(): Requests {
  const targets = new Set<string>();
  let inputs: number | undefined;
  let streak = { length: 0, at: 0, inputs: 0, isThisTick: false };

  const onNavigation = (): void => {
    inputs = countInputs();
  };
  const hasVisitorActed = (): boolean => inputs !== undefined && countInputs() !== inputs;

  return {
    onNewPage() {
      targets.clear();
      streak.length = 0;
      onNavigation();
    },
    onNavigation,
    isPrompted: () => isDuringInput() || hasVisitorActed(),
    isEcho(to, options) {
      if (typeof to === 'string' || !hasElementOptions(options)) return false;
      const isKnown = targets.has(textOf(to));
      targets.add(textOf(to));
      if (hasVisitorActed()) return false;
      if (!isKnown && targets.size === MAX_TARGETS + 1) {
        console.error(
          `redux-ahead: a <Navigate> asks for a new target on every render, the last being ${textOf(to)}, so it is ignored from now on. Give it a target that does not change.`,
        );
      }
      return isKnown || targets.size > MAX_TARGETS;
    },
    count(to) {
      if (streak.isThisTick) return;
      const isUnbroken = streak.inputs === countInputsAndMoves() && now() - streak.at <= PAUSE;
      streak = {
        length: isUnbroken ? streak.length + 1 : 1,
        at: now(),
        inputs: countInputsAndMoves(),
        isThisTick: true,
      };
      void Promise.resolve().then(() => (streak.isThisTick = false));
      if (streak.length <= MAX_REQUESTS) return;
      throw new Error(
        `redux-ahead: the page has asked for ${MAX_REQUESTS} navigations in a row while the next one loads, the last to ${textOf(to)}. An effect asks on every render. Give it a target that does not change.`,
      );
    },
  };
}
