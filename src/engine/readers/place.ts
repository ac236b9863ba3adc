import type { DefinedLoader } from '../../loaders/loader';
import type { Host } from '../host';
import { currentNavigator } from '../navigation';
import type { Page } from '../navigation';
import type { Task } from '../run';
import type { Engine } from '../store';

/** Where a component is rendered. `level` is its route's place in the page, if the router tells. */
export interface Place {
  readonly host: Host;
  readonly page: Page;
  readonly level?: number;
}

/** A defined loader's entry, as a component at some place reads it. */
export interface EntryPlace extends Place {
  readonly id: string;
  readonly key: string;
  readonly loader: DefinedLoader;
  /** The component's own `args`, if it gave any. */
  readonly args: unknown;
  /** The page's task for it, if a route declares it. */
  readonly declared?: Task;
}

/** What one component reads. Above a host it has no place, and a plain item has no entry. */
export interface Reader {
  readonly engine: Engine;
  readonly key: string;
  readonly place?: Place;
  readonly entry?: EntryPlace;
}

/** A component above the host reads the page on screen. */
export const pageAt = (engine: Engine, place: Place | undefined): Page | undefined =>
  place?.page ?? currentNavigator(engine)?.shown;
