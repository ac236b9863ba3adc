import { Suspense, useState } from 'react';
import { Form, useActionData, useFetcher, useNavigation } from 'react-router';
import { Link, useLoaderValue } from 'redux-ahead';
import type { Refusal } from './actions';
import type { Note } from './api';
import { note, similarNotes } from './loaders';
import { UnsavedChanges } from './UnsavedChanges';
import { noteUrl } from './urls';

function Editor({ saved }: { saved: Note }) {
  const refusal = useActionData<Refusal>();
  const [title, setTitle] = useState((refusal ?? saved).title);
  const [body, setBody] = useState((refusal ?? saved).body);
  const isSaving = useNavigation().formData?.has('title');
  // After a save, `saved` reloads and so catches up with the draft.
  const isChanged = title !== saved.title || body !== saved.body;
  return (
    <>
      <Form method="post" className="editor">
        <label htmlFor="title">Title</label>
        <input id="title" name="title" value={title} onChange={(event) => setTitle(event.target.value)} />
        {refusal && !title.trim() && <p role="alert">{refusal.message}</p>}
        <label htmlFor="body">Text</label>
        <textarea
          id="body"
          name="body"
          rows={10}
          value={body}
          onChange={(event) => setBody(event.target.value)}
        />
        <footer>
          <button className="primary" disabled={isSaving}>
            Save
          </button>
          <span role="status">{isSaving ? 'Saving…' : isChanged ? 'Unsaved changes' : 'All saved'}</span>
        </footer>
      </Form>
      <UnsavedChanges when={isChanged} />
    </>
  );
}

function Similar() {
  const found = useLoaderValue(similarNotes);
  if (!found.length) return 'None';
  return found.map(({ id, title }) => (
    <Link key={id} to={noteUrl.href({ id })}>
      {title}
    </Link>
  ));
}

export function NotePage() {
  const saved = useLoaderValue(note);
  const pinning = useFetcher();
  return (
    <article>
      <title>{`${saved.title} · Notebook`}</title>
      <header>
        <h1>{saved.title}</h1>
        <pinning.Form method="post">
          <button name="pin" value={String(!saved.isPinned)} disabled={pinning.state !== 'idle'}>
            {saved.isPinned ? 'Unpin' : 'Pin'}
          </button>
        </pinning.Form>
        <Form method="post">
          <button name="delete">Delete</button>
        </Form>
      </header>
      <Editor key={saved.id} saved={saved} />
      <p className="similar">
        <strong>Similar notes</strong>
        <Suspense fallback="Looking…">
          <Similar />
        </Suspense>
      </p>
    </article>
  );
}
