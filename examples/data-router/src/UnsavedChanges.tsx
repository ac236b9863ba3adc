import { useBeforeUnload, useBlocker } from 'react-router';

const showModal = (dialog: HTMLDialogElement | null) => dialog?.showModal();

/** Asks before the visitor leaves the page. Nothing of the next page loads until they agree. */
export function UnsavedChanges({ when }: { when: boolean }) {
  const blocker = useBlocker(
    ({ currentLocation, nextLocation }) => when && currentLocation.pathname !== nextLocation.pathname,
  );
  useBeforeUnload((event) => when && event.preventDefault());
  if (blocker.state !== 'blocked') return null;
  return (
    <dialog ref={showModal} onCancel={() => blocker.reset()} aria-labelledby="leaving">
      <h2 id="leaving">Leave without saving?</h2>
      <p>Your changes to this note will be lost.</p>
      <footer>
        <button className="primary" onClick={() => blocker.reset()}>
          Keep editing
        </button>
        <button onClick={() => blocker.proceed()}>Discard changes</button>
      </footer>
    </dialog>
  );
}
