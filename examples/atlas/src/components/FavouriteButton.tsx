import { Link, useLoader, useMutation } from 'redux-ahead';
import { session } from '../loaders';
import { setFavourite } from '../mutations';
import type { CountrySummary } from '../types';
import { countryUrl, signInUrl } from '../urls';

export function FavouriteButton(country: CountrySummary) {
  const visitor = useLoader(session).data;
  const { mutate, error } = useMutation(setFavourite);
  if (!visitor) {
    return (
      <Link to={signInUrl.href({}, { next: countryUrl.href(country) })} className="button">
        ☆ Keep as a favourite
      </Link>
    );
  }
  const isFavourite = visitor.favourites.some(({ code }) => code === country.code);
  return (
    <>
      <button aria-pressed={isFavourite} onClick={() => mutate({ country, isFavourite: !isFavourite })}>
        {isFavourite ? '★' : '☆'} Favourite
      </button>
      {error && <p role="alert">Not saved. {error.message}</p>}
    </>
  );
}
