import { Outlet } from 'react-router';
import type { RouteObject } from 'redux-ahead';
import { Layout } from './components/Layout';
import { country, favourites, neighbours, region, regions, search, session, signedIn } from './loaders';
import { Country } from './pages/Country';
import { Favourites } from './pages/Favourites';
import { Home } from './pages/Home';
import { ErrorPage, NotFound } from './pages/Problem';
import { Region, RegionCountries } from './pages/Region';
import { Search } from './pages/Search';
import { SignIn } from './pages/SignIn';

const pages: RouteObject[] = [
  { index: true, Component: Home },
  {
    path: 'regions/:region',
    Component: Region,
    promises: [region],
    children: [{ index: true, Component: RegionCountries }],
  },
  { path: 'countries/:code', Component: Country, promises: [country, neighbours] },
  { path: 'search', Component: Search, promises: [search] },
  { path: 'languages', lazy: async () => ({ Component: (await import('./pages/Languages')).Languages }) },
  { path: 'sign-in', Component: SignIn },
  { path: 'favourites', Component: Favourites, promises: [signedIn, favourites] },
  { path: '*', Component: NotFound },
];

export const routes: RouteObject[] = [
  {
    path: '/',
    promises: [regions, session],
    element: (
      <Layout>
        <Outlet />
      </Layout>
    ),
    errorElement: (
      <Layout>
        <ErrorPage />
      </Layout>
    ),
    // A page's failure stops at this boundary, so the layout stays mounted.
    children: [{ ErrorBoundary: ErrorPage, children: pages }],
  },
];
