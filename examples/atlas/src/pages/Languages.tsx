import { Link, withReduxFlow } from 'redux-ahead';
import { Flag } from '../components/Flag';
import { Spinner } from '../components/Spinner';
import { useAppSelector } from '../store/hooks';
import { languagesRequested } from '../store/languages';
import { countryUrl } from '../urls';
import { Failure } from './Problem';
import './Languages.css';

function Ranking() {
  const languages = useAppSelector((state) => state.languages);
  return (
    <>
      <title>Languages · Atlas</title>
      <h1>Languages</h1>
      <p className="lead">
        The most widespread, by the number of countries and territories where each is official.
      </p>
      <ol className="card languages">
        {languages.map(({ name, count, largest }) => (
          <li key={name}>
            <strong>{name}</strong>
            <svg aria-hidden>
              <rect width={`${(count / (languages[0]?.count ?? count)) * 100}%`} height="100%" rx="5" />
            </svg>
            <small>{count}</small>
            <span>
              {largest.map((country) => (
                <Link key={country.code} to={countryUrl.href(country)} prefetch="intent" title={country.name}>
                  <Flag code={country.code} alt={country.name} />
                </Link>
              ))}
            </span>
          </li>
        ))}
      </ol>
    </>
  );
}

export const Languages = withReduxFlow({
  flag: 'languages',
  component: Spinner,
  getFetchAction: () => languagesRequested(),
})(({ error }) => (error ? <Failure /> : <Ranking />));
