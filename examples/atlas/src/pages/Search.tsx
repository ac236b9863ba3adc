import { useLoaderValue } from 'redux-ahead';
import { CountryList } from '../components/CountryList';
import { search } from '../loaders';

export function Search() {
  const { text, matches } = useLoaderValue(search);
  return (
    <>
      <title>Search · Atlas</title>
      <h1>{text ? `Results for “${text}”` : 'Search'}</h1>
      <CountryList
        countries={matches}
        empty={text ? 'No country or capital matches.' : 'Type a country or a capital.'}
      />
    </>
  );
}
