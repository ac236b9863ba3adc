import { useState } from 'react';
import { Form, useActionData, useFetcher, useNavigation } from 'react-router';
import { useLoaderValue } from 'redux-ahead';
import type { Refusal } from './actions';
import type { Note } from './api';
import { note } from './loaders';
import { UnsavedChanges } from './UnsavedChanges';

function Editor({ saved }: { saved: Note }) {
  const [title, setTitle] = useState(saved.title);
  const [body, setBody] = useState(saved.body);
  const refusal = useActionData<Refusal>();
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
          <button className="primary" disabled={!isChanged || isSaving}>
            Save
          </button>
          <span role="status">{isSaving ? 'Saving…' : isChanged ? 'Unsaved changes' : 'All saved'}</span>
        </footer>
      </Form>
      <UnsavedChanges when={isChanged} />
    </>
  );
}

export function NotePage() {
  const saved = useLoaderValue(note);
  const pinning = useFetcher();
  return (
    <article>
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
    </article>
  );
}
