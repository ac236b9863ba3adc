import type { ReactNode } from 'react';
import { Link, NavLink, PageScroll, useLoader, useRefresh } from 'redux-ahead';
import { regions } from '../loaders';
import { allCountriesUrl, regionUrl } from '../urls';
import { Account } from './Account';
import { Breadcrumbs } from './Breadcrumbs';
import { SearchBox } from './SearchBox';
import { SettingsBar } from './SettingsBar';
import { Unsaved } from './Unsaved';

/** It also frames its own error page, so it takes no value for granted. */
export function Layout({ children }: { children: ReactNode }) {
  const { data = [] } = useLoader(regions);
  // Another tab may have changed the favourites.
  useRefresh({ only: { tags: ['visitor'] }, onFocus: true, onReconnect: true });
  return (
    <>
      <PageScroll />
      <SettingsBar />
      <header className="masthead">
        <Link to="/" className="brand">
          <img src="/globe.svg" alt="" width="32" height="32" />
          Atlas
        </Link>
        <SearchBox />
        <Account />
        <nav aria-label="Sections">
          {data.map(({ slug, name }) => (
            <NavLink key={slug} to={regionUrl.href({ slug })}>
              {name}
            </NavLink>
          ))}
          <NavLink to={allCountriesUrl.href()} end>
            All countries
          </NavLink>
          <NavLink to="/languages" prefetch="intent">
            Languages
          </NavLink>
          <NavLink to="/favourites" prefetch="intent">
            Favourites
          </NavLink>
        </nav>
      </header>
      <Breadcrumbs />
      <main>{children}</main>
      <Unsaved />
      <footer>
        <p>
          An example of redux-ahead. Country data from{' '}
          <a href="https://github.com/mledoze/countries">world-countries</a> by Mohammed Le Doze and
          contributors, under the{' '}
          <a href="https://opendatacommons.org/licenses/odbl/1.0/">Open Database License (ODbL)</a>.
        </p>
      </footer>
    </>
  );
}
