import { usePendingNavigation } from 'redux-ahead';

export function ProgressBar() {
  const pending = usePendingNavigation({ delay: 100, minimum: 250 });
  // One step more than there are loaders, so that the bar never starts empty.
  return (
    pending && <progress aria-label="Loading the page" value={pending.done + 1} max={pending.total + 1} />
  );
}
