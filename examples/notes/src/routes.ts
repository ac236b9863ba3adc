import type { RouteObject } from 'redux-ahead';
import { note, notes, signedIn, user } from './loaders';
import { addNote, removeNote, signIn, signOut, signUp } from './mutations';
import { SignIn, SignUp } from './pages/Account';
import { Layout, NotFound, Problem } from './pages/Layout';
import { NewNote, NoteList, NotePage } from './pages/Notes';
import { noteUrl, signInUrl, signUpUrl } from './urls';

const privatePages: RouteObject = {
  promises: [signedIn],
  ErrorBoundary: Problem,
  children: [
    { index: true, Component: NoteList, promises: [notes], mutations: [removeNote] },
    { path: 'new', Component: NewNote, mutations: [addNote] },
    { path: noteUrl.path, Component: NotePage, promises: [note] },
  ],
};

export const routes: RouteObject[] = [
  {
    Component: Layout,
    ErrorBoundary: Problem,
    promises: [user],
    mutations: [signOut],
    children: [
      { path: signInUrl.path, Component: SignIn, mutations: [signIn] },
      { path: signUpUrl.path, Component: SignUp, mutations: [signUp] },
      privatePages,
      { path: '*', Component: NotFound },
    ],
  },
];
