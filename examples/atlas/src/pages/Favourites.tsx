import { useLoaderValue } from 'redux-ahead';
import { CountryList } from '../components/CountryList';
import { favourites } from '../loaders';

export function Favourites() {
  return (
    <>
      <title>Favourites · Atlas</title>
      <h1>Your favourites</h1>
      <CountryList
        countries={useLoaderValue(favourites)}
        empty="None yet. Open a country and give it a star."
      />
    </>
  );
}
