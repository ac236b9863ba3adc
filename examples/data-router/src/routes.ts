import { createPathTo } from 'redux-ahead';
import type { RouteObject } from 'redux-ahead';
import { changeNote, createNote } from './actions';
import { Layout } from './Layout';
import { note, notes } from './loaders';
import { Problem, Welcome } from './messages';
import { NotePage } from './NotePage';

export const routes = [
  {
    id: 'home',
    path: '/',
    Component: Layout,
    ErrorBoundary: Problem,
    promises: [notes],
    action: createNote,
    children: [
      { index: true, Component: Welcome },
      {
        id: 'note',
        path: 'notes/:id',
        Component: NotePage,
        ErrorBoundary: Problem,
        promises: [note],
        action: changeNote,
      },
    ],
  },
] as const satisfies readonly RouteObject[];

export const pathTo = createPathTo(routes);
