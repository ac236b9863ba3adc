/** What is inside every contender's form. */
export const NoteFields = ({ text, message }) => (
  <>
    <input name="text" defaultValue={text} />
    {message && <strong>{message}</strong>}
    <button>Add</button>
  </>
);
