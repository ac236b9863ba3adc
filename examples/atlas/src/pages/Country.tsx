import { Suspense } from 'react';
import { Outlet } from 'react-router';
import { Link, useLoader, useLoaderValue } from 'redux-ahead';
import { CountryList } from '../components/CountryList';
import { FavouriteButton } from '../components/FavouriteButton';
import { Flag } from '../components/Flag';
import { formatArea } from '../format';
import { country, neighbours } from '../loaders';

function NeighbourList() {
  return <CountryList countries={useLoaderValue(neighbours)} empty="It has no land borders." />;
}

/** The page does not wait for these, so their failure is no reason to replace it. */
function Neighbours({ codes }: { codes: string[] }) {
  const { error, reload } = useLoader(neighbours);
  if (error) {
    return (
      <p role="alert">
        The neighbours could not be loaded. <button onClick={reload}>Try again</button>
      </p>
    );
  }
  const placeholders = (
    <div className="countries" role="status" aria-label="Loading the neighbours">
      {codes.map((code) => (
        <div key={code} className="card placeholder" />
      ))}
    </div>
  );
  return (
    <Suspense fallback={placeholders}>
      <NeighbourList />
    </Suspense>
  );
}

export function Country() {
  const { code, name, officialName, outline, borders, ...more } = useLoaderValue(country);
  const facts = Object.entries({
    Capital: more.capital,
    Area: more.area && formatArea(more.area),
    Languages: more.languages.join(', '),
    Currency: more.currencies.join(', '),
    Subregion: more.subregion,
  }).filter(([, value]) => value);

  return (
    <>
      <title>{`${name} · Atlas`}</title>
      <meta name="description" content={`${officialName}: its capital, flag, outline and neighbours.`} />
      <article className="country">
        <div>
          <header>
            <Link to="flag" preventScrollReset>
              <Flag code={code} alt={`Flag of ${name}`} />
            </Link>
            <h1>{name}</h1>
          </header>
          <p className="lead">{officialName}</p>
          <dl>
            {facts.map(([label, value]) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
          <FavouriteButton key={code} code={code} name={name} capital={more.capital} />
        </div>
        {outline && (
          <svg viewBox={outline.viewBox} role="img" aria-label={`Outline of ${name}`}>
            <path d={outline.path} />
          </svg>
        )}
      </article>
      <section aria-label="Neighbours">
        <h2>Neighbours</h2>
        <Neighbours codes={borders} />
      </section>
      <Outlet />
    </>
  );
}
