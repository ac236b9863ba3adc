import { Outlet } from 'react-router';
import { asyncConnect, useLoaderValue } from 'redux-ahead';
import { CountryList } from '../components/CountryList';
import { formatArea } from '../format';
import { countries, region } from '../loaders';

export function Region() {
  const { name, count, area } = useLoaderValue(region);
  return (
    <>
      <title>{`${name} · Atlas`}</title>
      <h1>{name}</h1>
      <p className="lead">
        {count} countries and territories, over {formatArea(area)}.
      </p>
      <Outlet />
    </>
  );
}

// As in redux-connect, the value is a prop. A defined loader is cached, so Back need not wait for it.
export const RegionCountries = asyncConnect([countries])((props) => (
  <CountryList countries={props.countries} />
));
