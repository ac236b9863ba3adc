import { Link, NavLink, useLoaderValue } from 'redux-ahead';
import { Flag } from '../components/Flag';
import { regions } from '../loaders';
import { allCountriesUrl, countryUrl, regionUrl } from '../urls';

export function Home() {
  const all = useLoaderValue(regions);
  const total = all.reduce((sum, { count }) => sum + count, 0);
  return (
    <>
      <title>Atlas</title>
      <h1>The world, loaded ahead</h1>
      <p className="lead">
        {total} countries and territories. Each page has its data in Redux before it renders, on the server
        and in the browser.
      </p>
      <ul className="regions">
        {all.map(({ slug, name, count, largest }) => (
          <li key={slug}>
            <NavLink to={regionUrl.href({ slug })} prefetch="intent" className="card">
              <strong>{name}</strong> <small>{count} countries and territories</small>
              <span>
                {largest.map((code) => (
                  <Flag key={code} code={code} />
                ))}
              </span>
            </NavLink>
          </li>
        ))}
      </ul>
      <h2>Things to try</h2>
      <ul className="tips">
        <li>
          Set the API to slow and open <Link to={countryUrl.href({ code: 'FRA' })}>France</Link>. This page
          stays until that one is ready, and the neighbours follow.
        </li>
        <li>Rest the pointer on a country in a list before you click. Its page is already there.</li>
        <li>Sign in, set the API to failing and pick a favourite. The star goes back.</li>
        <li>Sign in under another name in a second tab. This one follows.</li>
        <li>
          Scroll through <Link to={allCountriesUrl.href()}>every country</Link>, open one and go Back.
        </li>
        <li>
          Follow <Link to={countryUrl.href({ code: 'jp' })}>a redirect</Link>, or ask for{' '}
          <Link to={countryUrl.href({ code: 'XYZ' })}>a country that does not exist</Link>.
        </li>
      </ul>
    </>
  );
}
