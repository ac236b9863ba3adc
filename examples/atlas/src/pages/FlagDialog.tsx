import { useLayoutEffect, useRef } from 'react';
import type { SyntheticEvent } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { Link, useLoaderValue } from 'redux-ahead';
import { Flag } from '../components/Flag';
import { country } from '../loaders';

/** A child route of the country, whose page stays behind it. */
export function FlagDialog() {
  const { code, name } = useLoaderValue(country);
  const isFirstPage = useLocation().key === 'default';
  const navigate = useNavigate();
  const ref = useRef<HTMLDialogElement>(null);
  const isClosing = useRef(false);

  // The server's HTML has it open, but only a script can make it modal. Closing it gives the focus back.
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.close();
    dialog.showModal();
    return () => dialog.close();
  }, []);

  function close(event: SyntheticEvent) {
    event.preventDefault();
    // Going Back takes a moment, in which a second click would go Back again.
    if (isClosing.current) return;
    isClosing.current = true;
    void (isFirstPage ? navigate('..', { replace: true, preventScrollReset: true }) : navigate(-1));
  }

  return (
    <dialog ref={ref} open aria-labelledby="flag-title" className="card flag-dialog" onCancel={close}>
      <Flag code={code} />
      <h2 id="flag-title">The flag of {name}</h2>
      <Link to=".." className="button" onClick={close}>
        Close
      </Link>
    </dialog>
  );
}
