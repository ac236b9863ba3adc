import { redirect } from 'react-router';
import { defineMutation, invalid, useForm } from 'redux-ahead';
import { NoteFields } from '../app/NoteFields.jsx';
import { NOTE } from '../app/workload.js';

const addNote = defineMutation({
  key: 'addNote',
  async promise({ text }, { helpers }) {
    if (!(await helpers.api.addNote(text))) throw invalid({ text: NOTE.refusal });
    return redirect(NOTE.next);
  },
  invalidates: true,
});

export const mutations = [addNote];

export function Form() {
  const { props, values, issues } = useForm(addNote);
  return (
    <form {...props}>
      <NoteFields text={values.text} message={issues.text} />
    </form>
  );
}
