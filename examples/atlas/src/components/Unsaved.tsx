import { useWrites } from 'redux-ahead';
import { setFavourite } from '../mutations';
import type { Choice } from '../mutations';

/** The writes that failed after the visitor had moved on. */
export function Unsaved() {
  const { failed } = useWrites();
  return (
    <div className="unsaved">
      {failed.map(({ id, key, args, error, retry, dismiss }) => (
        <p key={id} role="alert" className="card">
          <span>
            {key === setFavourite.typePrefix
              ? `Your star for ${(args as Choice).country.name} was not saved.`
              : 'That did not work.'}{' '}
            {error.message}
          </span>
          <button onClick={retry}>Try again</button>
          <button onClick={dismiss}>Dismiss</button>
        </p>
      ))}
    </div>
  );
}
