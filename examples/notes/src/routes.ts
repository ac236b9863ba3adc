import type { RouteObject } from 'redux-ahead';
import { note, notes, signedIn, user } from './loaders';
import { addNote, removeNote, signIn, signOut, signUp } from './mutations';
import { SignIn, SignUp } from './pages/Account';
import { Layout, NotFound, Problem } from './pages/Layout';
import { NewNote, NoteList, NotePage } from './pages/Notes';

const privatePages: RouteObject = {
  promises: [signedIn],
  ErrorBoundary: Problem,
  children: [
    { index: true, Component: NoteList, promises: [notes], mutations: [removeNote] },
    { path: 'new', Component: NewNote, mutations: [addNote] },
    { path: 'notes/:id', Component: NotePage, promises: [note] },
  ],
};

export const routes: RouteObject[] = [
  {
    Component: Layout,
    ErrorBoundary: Problem,
    promises: [user],
    mutations: [signOut],
    children: [
      { path: 'sign-in', Component: SignIn, mutations: [signIn] },
      { path: 'sign-up', Component: SignUp, mutations: [signUp] },
      privatePages,
      { path: '*', Component: NotFound },
    ],
  },
];
