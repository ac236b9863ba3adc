import React from 'react';
import type { ReactElement, ReactNode } from 'react';
import { streamOf } from '../../engine/host';
import type { Engine } from '../../engine/store';
import { ServerContext, UrgentContext } from '../../react/contexts';
import type { SelectorScope } from '../../react/readServerState';

interface Props {
  engine: Engine;
  urgentRender: object;
  isStandIn: boolean;
  /** The effects of a stand-in were kept from navigating. So the real page is mounted anew, and they ask again. */
  hasSilenced: boolean;
  children: ReactNode;
}

/** What both hosts put around a page, so that its readers and selectors get the values that the server streams. */
export function HostFrame({ engine, urgentRender, isStandIn, hasSilenced, children }: Props): ReactElement {
  const server = React.useContext(ServerContext);
  const [Selectors] = React.useState(
    () => ((server ?? streamOf(engine))?.selectorScope ?? React.Fragment) as SelectorScope,
  );
  return (
    <UrgentContext.Provider value={urgentRender}>
      <Selectors key={Number(hasSilenced && !isStandIn)}>{children}</Selectors>
    </UrgentContext.Provider>
  );
}
