import type { RouteObject } from 'redux-ahead';
import { addBook, book, books } from './books';
import { BookList } from './pages/BookList';
import { BookPage } from './pages/BookPage';
import { Layout } from './pages/Layout';
import { NewBook } from './pages/NewBook';
import { NotFound, Problem } from './pages/Problem';
import { bookUrl, listUrl, newBookUrl } from './urls';

// A page shows once its `promises` have loaded. Its `mutations` can be posted to it with no script.
const pages: RouteObject[] = [
  { path: listUrl.path, Component: BookList, promises: [books] },
  { path: bookUrl.path, Component: BookPage, promises: [book] },
  { path: newBookUrl.path, Component: NewBook, mutations: [addBook] },
  { path: '*', Component: NotFound },
];

// The inner boundary keeps the header on an error page. The outer one is for the layout's own loaders.
export const routes: RouteObject[] = [
  { Component: Layout, ErrorBoundary: Problem, children: [{ ErrorBoundary: Problem, children: pages }] },
];
