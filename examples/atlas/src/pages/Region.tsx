import { Outlet } from 'react-router';
import { asyncConnect, useLoaderValue } from 'redux-ahead';
import { CountryList } from '../components/CountryList';
import { formatArea } from '../format';
import { region } from '../loaders';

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

// Written as for redux-connect. A plain item waits for its parent routes even though this one uses
// nothing of theirs, and the waterfall points that out.
export const RegionCountries = asyncConnect([
  {
    key: 'countries',
    promise: ({ params, helpers, signal }) => helpers.api.countriesIn(params.region ?? '', { signal }),
  },
])(({ countries }) => <CountryList countries={countries} />);
