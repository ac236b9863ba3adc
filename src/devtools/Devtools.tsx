import React from 'react';
import type { ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import { privateState } from '../engine/store';
import type { Engine } from '../engine/store';
import { PlaceContext } from '../react/contexts';
import { useOptionChecks } from '../react/devChecks';
import { useEngine } from '../react/useEngine';
import { Dock, POSITIONS } from './Dock';
import type { DevtoolsProps } from './Dock';
import { sessionOf } from './session';
import { addStyles } from './styles';

/** Removes the panel that has outlasted its `<Devtools>`, if one has. */
let removeOrphan: (() => void) | undefined;

/**
 * The panel has a React root of its own, since its buttons can make the app unmount its layout. If they may have, it
 * stays until it is closed, or until a `<Devtools>` is back.
 */
function createMount(engine: Engine): (props: DevtoolsProps) => () => void {
  const session = sessionOf(engine);
  const container = document.createElement('div');
  container.style.display = 'contents';
  const root = createRoot(container);
  let users = 0;
  let stops: (() => void)[] = [];

  function remove(): void {
    if (removeOrphan === remove) removeOrphan = undefined;
    // React does not allow `unmount` while it runs an effect.
    root.render(null);
    container.remove();
    for (const stop of stops.splice(0)) stop();
  }
  const onDismiss = (): void => {
    if (!users) remove();
  };

  return (props) => {
    if (removeOrphan !== remove) removeOrphan?.();
    removeOrphan = undefined;
    users++;
    if (!stops.length) {
      stops = [addStyles(), session.start()];
      document.body.append(container);
    }
    root.render(<Dock {...props} session={session} onDismiss={onDismiss} />);
    return () => {
      users--;
      if (users) return;
      if (session.hasMeddled()) removeOrphan = remove;
      else remove();
    };
  };
}

const mountOf = /* @__PURE__ */ privateState(createMount);

function Mount(props: DevtoolsProps): null {
  const { open, position } = props;
  useOptionChecks('<Devtools>', props, { open: 'boolean', position: POSITIONS });
  const engine = useEngine(React.useContext(PlaceContext));
  React.useEffect(() => mountOf(engine)({ open, position }), [engine, open, position]);
  return null;
}

/**
 * A panel that shows the waterfall, the cache and the writes. Render it in your root layout. In production it renders
 * nothing, and a bundler leaves it out.
 *
 * @example
 * const Layout = () => <><Outlet /><Devtools /></>;
 */
export function Devtools(props: DevtoolsProps): ReactElement | null {
  return process.env.NODE_ENV !== 'production' ? <Mount {...props} /> : null;
}
