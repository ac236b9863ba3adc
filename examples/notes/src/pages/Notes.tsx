import { Link, useForm, useLoaderValue } from 'redux-ahead';
import { note, notes } from '../loaders';
import { addNote, removeNote } from '../mutations';
import { attachmentUrl, noteUrl } from '../urls';
import { Field } from './Field';

function Row({ id, title, text }: { id: string; title: string; text: string }) {
  const form = useForm(removeNote, { id });
  return (
    <li className="card">
      <Link to={noteUrl.href({ id })}>
        <h2>{title}</h2>
        <p>{text}</p>
      </Link>
      <form {...form.props}>
        <button className="quiet" name="id" value={id} aria-label={`Delete ${title}`}>
          {form.error ? 'Try again' : 'Delete'}
        </button>
      </form>
    </li>
  );
}

export function NoteList() {
  const list = useLoaderValue(notes);
  return (
    <>
      <div className="heading">
        <h1>Your notes</h1>
        <Link to="/new" className="button">
          New note
        </Link>
      </div>
      {!list.length && <p className="empty">Nothing yet. Only you can read what you write here.</p>}
      <ul>
        {list.map((each) => (
          <Row key={each.id} {...each} />
        ))}
      </ul>
    </>
  );
}

export function NewNote() {
  const { props, values, issues, error, pending } = useForm(addNote);
  return (
    <form {...props} className="card">
      <h1>New note</h1>
      <Field label="Title" name="title" defaultValue={values.title} issue={issues.title} />
      <Field label="Text" name="text" rows={7} defaultValue={values.text} issue={issues.text} />
      <Field label="Attachment" name="attachment" type="file" issue={issues.attachment} />
      {error && <p role="alert">The note was not saved. Please try again.</p>}
      <footer>
        <button disabled={pending}>{pending ? 'Saving…' : 'Save'}</button>
        <Link to="/">Cancel</Link>
      </footer>
    </form>
  );
}

export function NotePage() {
  const { id, title, text, fileName } = useLoaderValue(note);
  return (
    <article className="card">
      <title>{title}</title>
      <h1>{title}</h1>
      <p>{text}</p>
      <footer>
        <Link to="/">All notes</Link>
        {fileName && (
          <a href={attachmentUrl.href({ id })} className="file">
            {fileName}
          </a>
        )}
      </footer>
    </article>
  );
}
