import { Outlet } from 'react-router';
import type { RouteObject } from 'redux-ahead';
import { CountryCrumb, crumb, RegionCrumb } from './components/Breadcrumbs';
import { Layout } from './components/Layout';
import {
  allCountries,
  country,
  favourites,
  neighbours,
  region,
  regions,
  search,
  session,
  signedIn,
  signedOut,
} from './loaders';
import { signIn, signOut } from './mutations';
import { AllCountries } from './pages/AllCountries';
import { Country } from './pages/Country';
import { Favourites } from './pages/Favourites';
import { FlagDialog } from './pages/FlagDialog';
import { Home } from './pages/Home';
import { ErrorPage, NotFound } from './pages/Problem';
import { Region, RegionCountries } from './pages/Region';
import { EmptySearch, ResultsOrPage } from './pages/Search';
import { SignIn } from './pages/SignIn';
import { allCountriesUrl, countryUrl, regionUrl, searchUrl, signInUrl } from './urls';

const pages: RouteObject[] = [
  { index: true, Component: Home },
  {
    path: regionUrl.path,
    Component: Region,
    promises: [region],
    handle: { Crumb: RegionCrumb },
    children: [{ index: true, Component: RegionCountries }],
  },
  {
    path: allCountriesUrl.path,
    Component: AllCountries,
    promises: [allCountries],
    handle: crumb('All countries'),
  },
  {
    path: countryUrl.path,
    Component: Country,
    promises: [country, neighbours],
    handle: { Crumb: CountryCrumb },
    children: [{ path: 'flag', Component: FlagDialog, handle: crumb('Flag') }],
  },
  { path: searchUrl.path, Component: EmptySearch },
  {
    path: 'languages',
    handle: crumb('Languages'),
    lazy: async () => ({ Component: (await import('./pages/Languages')).Languages }),
  },
  { path: signInUrl.path, Component: SignIn, promises: [signedOut], mutations: [signIn] },
  {
    path: 'favourites',
    Component: Favourites,
    promises: [signedIn, favourites],
    handle: crumb('Favourites'),
  },
  { path: '*', Component: NotFound },
];

export const routes: RouteObject[] = [
  {
    path: '/',
    promises: [regions, session],
    mutations: [signOut],
    handle: crumb('World'),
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
    // A failure stops at one of these boundaries, so the layout stays mounted, and a search works from an error page.
    children: [
      {
        Component: ResultsOrPage,
        promises: [search],
        ErrorBoundary: ErrorPage,
        children: [{ ErrorBoundary: ErrorPage, children: pages }],
      },
    ],
  },
];
