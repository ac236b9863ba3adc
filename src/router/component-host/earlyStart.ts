// Starts a link's visit in the task of the click. Otherwise it starts once React has rendered the router's new location,
// which is a transition, and so a task and a render later.
import { navigate } from '../../engine/navigation';
import type { Switcher } from '../../engine/navigation';
import type { NavigationType, PageLocation } from '../../url/location';
import type { Steering } from './steerHistory';

export interface EarlyStart {
  /** Listens until the result is called. */
  readonly start: () => () => void;
  /** Whether a visit has begun for a later location than the one that the host has rendered. */
  readonly isOutrun: (rendered: PageLocation) => boolean;
  /** The host has committed `rendered`. It gives the location that the switcher has been told of. */
  readonly onCommit: (rendered: PageLocation) => PageLocation;
}

/**
 * Only for a host that is all there is in its router. A component in between could answer the new location with other
 * props, or with no host at all. It starts nothing, so a render may call it.
 */
export function createEarlyStart(switcher: Switcher, steering: Steering): EarlyStart {
  /** Where the last early visit went, until React has caught up. */
  let ahead: PageLocation | undefined;
  let isListening = false;

  function visit(location: PageLocation, navigationType: NavigationType): void {
    ahead = location;
    navigate(switcher, location, navigationType);
  }

  /**
   * A click reaches the window after the app's handlers and their microtasks, so loaders see all that those did. But a
   * default action, such as a submit, would run more of them. A link prevents that.
   */
  function onClick({ defaultPrevented }: Event): void {
    if (!defaultPrevented) return;
    // After a click that a script has made, the microtasks are still to come.
    void Promise.resolve().then(() => {
      const step = isListening && steering.unrenderedStep();
      if (step && step.location.key !== ahead?.key) visit(step.location, step.navigationType);
    });
  }

  /** A router that comes back to what it last rendered has nothing new to render. */
  function onPopState(): void {
    if (ahead) visit(steering.currentEntry(), 'POP');
  }

  const isOutrun = (rendered: PageLocation): boolean =>
    !!ahead && ahead.key !== rendered.key && steering.hasMovedOn(rendered);

  return {
    start() {
      isListening = true;
      window.addEventListener('click', onClick);
      window.addEventListener('popstate', onPopState);
      return () => {
        isListening = false;
        window.removeEventListener('click', onClick);
        window.removeEventListener('popstate', onPopState);
      };
    },
    isOutrun,
    onCommit(rendered) {
      if (!isOutrun(rendered)) ahead = undefined;
      return ahead ?? rendered;
    },
  };
}
