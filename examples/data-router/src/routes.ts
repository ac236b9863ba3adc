import type { RouteObject } from 'redux-ahead';
import { changeNote, createNote } from './actions';
import { Layout } from './Layout';
import { note, notes, similarNotes } from './loaders';
import { Problem, Welcome } from './messages';
import { NotePage } from './NotePage';
import { homeUrl, noteUrl } from './urls';

export const routes: RouteObject[] = [
  {
    path: homeUrl.path,
    Component: Layout,
    ErrorBoundary: Problem,
    promises: [notes],
    action: createNote,
    children: [
      { index: true, Component: Welcome },
      {
        path: noteUrl.path,
        Component: NotePage,
        ErrorBoundary: Problem,
        promises: [note, similarNotes],
        action: changeNote,
      },
    ],
  },
];
