import React from 'react';
import type { ReactNode } from 'react';
import { hasLevelMarks } from '../../engine/host';
import type { Engine } from '../../engine/store';
import { ServerContext } from '../../react/contexts';

export interface RouteLevelProps {
  engine: Engine;
  level: number;
  children: ReactNode;
}

/**
 * Goes around a route, so that both sides can tell whose a head tag is. A server puts a mark on either side. Those
 * places count for `useId`, so a browser keeps them if its HTML was made that way.
 */
export function RouteLevel({ engine, level, children }: RouteLevelProps): ReactNode {
  const server = React.useContext(ServerContext);
  if (!(server ? server.markOf : hasLevelMarks(engine))) return children;
  return (
    <>
      {server?.markOf?.('open', level)}
      {children}
      {server?.markOf?.('close', level)}
    </>
  );
}
