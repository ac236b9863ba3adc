import { Link, useLoaderValue } from 'redux-ahead';
import { session } from '../loaders';
import { useAppDispatch } from '../store/hooks';
import { setFavourite } from '../store/visitor';
import { useAttempt } from './useAttempt';

export function FavouriteButton({ code }: { code: string }) {
  const visitor = useLoaderValue(session);
  const dispatch = useAppDispatch();
  const { attempt, failure } = useAttempt();
  if (!visitor) {
    return (
      <Link to="/sign-in" state={{ next: `/countries/${code}` }} className="button">
        ☆ Keep as a favourite
      </Link>
    );
  }
  const isFavourite = visitor.favourites.includes(code);
  return (
    <>
      <button
        aria-pressed={isFavourite}
        onClick={() => attempt(() => dispatch(setFavourite(code, !isFavourite)))}
      >
        {isFavourite ? '★' : '☆'} Favourite
      </button>
      {failure && <p role="alert">Not saved. {failure}</p>}
    </>
  );
}
