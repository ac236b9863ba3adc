// What `useForm` does to its `<form>`. A field hides the form's own property of its name, such as `reset`, so those
// are taken from the prototype.
import type { FailedPost, Issues } from '../state/types';
import { fieldsOf } from '../state/values';
import { fieldNameOf } from './fields';

type Control = HTMLElement & { name: string; type: string };

const controlsOf = (form: HTMLFormElement): Control[] =>
  Array.from(Reflect.get(HTMLFormElement.prototype, 'elements', form)) as Control[];

/** React keeps an element's newest props on it, under a name with a random end. Another library's element has none. */
function propsOf(element: Element): Record<string, unknown> | undefined {
  const name = Object.keys(element).find((key) => key.startsWith('__reactProps$'));
  return name === undefined ? undefined : fieldsOf(Reflect.get(element, name));
}

/**
 * React never updates a select's default, nor version 18 one that has become `undefined`. A reset would then bring back
 * a value from before the write, and the next submit would save that.
 */
function updateDefault(control: Control): void {
  const props = propsOf(control);
  if (!props) return;
  const value = props.value ?? props.defaultValue;
  if (control instanceof HTMLSelectElement) {
    const chosen = [value ?? []].flat().map(String);
    for (const option of Array.from(control.options)) {
      option.defaultSelected = chosen.includes(option.value) || !!propsOf(option)?.selected;
    }
  } else if (control instanceof HTMLTextAreaElement) {
    if ((value ?? props.children) == null) control.defaultValue = '';
  } else if (control instanceof HTMLInputElement) {
    if (/^(checkbox|radio)$/.test(control.type)) {
      control.defaultChecked = !!(props.checked ?? props.defaultChecked);
    } else if (value == null && control.type !== 'hidden') control.removeAttribute('value');
  }
}

const isTextField = (control: Element): control is HTMLInputElement | HTMLTextAreaElement =>
  control instanceof HTMLTextAreaElement || (control instanceof HTMLInputElement && control.type !== 'file');

/** Gives a function that puts a field's text and caret back as they are now. */
function keepText(field: HTMLInputElement | HTMLTextAreaElement): () => void {
  const { value, selectionStart, selectionEnd } = field;
  return () => {
    if (field.value === value) return;
    field.value = value;
    // A number or a date has no caret.
    if (selectionStart !== null) field.setSelectionRange(selectionStart, selectionEnd);
  };
}

/**
 * Call it at a submit. Its result gives each field the value that it was last rendered with, but leaves text that the
 * visitor has changed in between, which has not been saved.
 */
export function prepareReset(form: HTMLFormElement): () => void {
  const fields = controlsOf(form).filter(isTextField);
  const sent = fields.map(({ value }) => value);
  return () => {
    const unsaved = fields.filter(({ value }, at) => value !== sent[at]).map(keepText);
    controlsOf(form).forEach(updateDefault);
    HTMLFormElement.prototype.reset.call(form);
    for (const putBack of unsaved) putBack();
  };
}

/** It leaves the focus where it is if the visitor has gone on to another part of the page. */
export function focusFirstIssue(form: HTMLFormElement, issues: Issues): void {
  const controls = controlsOf(form);
  const focused = document.activeElement;
  const isElsewhere = focused !== document.body && !controls.some((control) => control === focused);
  if (isElsewhere) return;
  const wrong = new Set(Object.keys(issues));
  for (const control of controls.filter(({ name }) => wrong.has(fieldNameOf(name)))) {
    control.focus();
    // One that is hidden or disabled does not take it.
    if (document.activeElement === control) return;
  }
}

/** For development. Nothing on the page is likely to show such an issue, so the form would seem to do nothing. */
export function warnOfStrayIssues(
  form: HTMLFormElement,
  { issues, error }: Pick<FailedPost, 'issues' | 'error'>,
  key: string,
): void {
  if (error) return;
  const names = controlsOf(form).map(({ name }) => fieldNameOf(name));
  for (const field of Object.keys(issues).filter((name) => !names.includes(name))) {
    console.warn(
      `redux-ahead: "${key}" has an issue with "${field}", but its form has no field of that name. Give a field name="${field}", or make it optional in the input.`,
    );
  }
}

/**
 * As it hydrates, React puts a textarea's default text back over what the visitor has typed. Call this before then,
 * and its result afterwards.
 */
export function keepTypedText(action: string): () => void {
  const typed = Array.from(document.querySelectorAll('textarea'))
    .filter(({ form }) => form && Element.prototype.getAttribute.call(form, 'action') === action)
    .filter(({ value, defaultValue }) => value !== defaultValue)
    .map((area) => ({ area, putBack: keepText(area) }));
  return () => {
    for (const { area, putBack } of typed.splice(0)) if (area.value === area.defaultValue) putBack();
  };
}
