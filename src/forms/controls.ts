// Keeps the fields of a form on the defaults that they were last rendered with, apart from those that the visitor has
// changed. React does that for some kinds of field and not for others, and a save would then write a mix of two records.
import { fieldsOf } from '../state/values';

export type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const isControl = (element: Element): element is Control =>
  /^(input|textarea|select)$/.test(element.localName);
const isSelect = (control: Control): control is HTMLSelectElement => control.localName === 'select';
const isTickable = (control: Control): control is HTMLInputElement => /^(checkbox|radio)$/.test(control.type);
const isFileInput = (control: Control): control is HTMLInputElement => control.type === 'file';

/** A field hides the form's own property of its name, such as `reset`, so those are taken from the prototype. */
export const elementsOf = (form: HTMLFormElement): HTMLElement[] =>
  Array.from(Reflect.get(HTMLFormElement.prototype, 'elements', form)) as HTMLElement[];

const controlsOf = (form: HTMLFormElement): Control[] => elementsOf(form).filter(isControl);

/** What a field holds: its text, its chosen options or its files. A box holds its value if it is ticked. */
type Content = readonly unknown[];

const isSame = (one: Content, other: Content): boolean =>
  one.length === other.length && one.every((item, at) => item === other[at]);

function contentOf(control: Control): Content {
  if (isSelect(control)) {
    return Array.from(control.options).flatMap(({ selected, value }) => (selected ? value : []));
  }
  if (isTickable(control)) return control.checked ? [control.value] : [];
  return isFileInput(control) ? Array.from(control.files ?? []) : [control.value];
}

/** Not for a file input, which has no default. */
function defaultContentOf(control: Control): Content {
  if (isTickable(control)) return control.defaultChecked ? [control.value] : [];
  if (!isSelect(control)) return [control.defaultValue.replace(/\r\n/g, '\n')];
  const options = Array.from(control.options);
  const chosen = options.filter(({ defaultSelected }) => defaultSelected);
  const shown =
    chosen.length || control.multiple ? chosen : options.filter(({ disabled }) => !disabled).slice(0, 1);
  return shown.map(({ value }) => value);
}

/** Whether the visitor has changed a field, other than by choosing a file. */
export const isEdited = (form: HTMLFormElement): boolean =>
  controlsOf(form).some(
    (control) => !isFileInput(control) && !isSame(contentOf(control), defaultContentOf(control)),
  );

function setContent(control: Control, content: Content): void {
  if (isSame(contentOf(control), content)) return;
  if (isSelect(control)) {
    for (const option of Array.from(control.options)) option.selected = content.includes(option.value);
  } else if (isTickable(control)) control.checked = content.length > 0;
  else if (isFileInput(control)) {
    const chosen = new DataTransfer();
    for (const file of content) chosen.items.add(file as File);
    (control as HTMLInputElement).files = chosen.files;
  } else control.value = String(content[0]);
}

/** Gives a function that puts a field's content and its caret back as they are now. */
export function keepContent(control: Control): () => void {
  const content = contentOf(control);
  // Only some kinds of field have a caret.
  const { selectionStart, selectionEnd } = control as Partial<HTMLInputElement>;
  return () => {
    setContent(control, content);
    if (selectionStart != null) {
      (control as HTMLInputElement).setSelectionRange(selectionStart, selectionEnd ?? null);
    }
  };
}

/** React keeps an element's newest props on it, under a name with a random end. Another library's element has none. */
function propsOf(element: Element): Record<string, unknown> | undefined {
  const name = Object.keys(element).find((key) => key.startsWith('__reactProps$'));
  return name === undefined ? undefined : fieldsOf(Reflect.get(element, name));
}

/** React never updates a select's default, nor version 18 one that has become `undefined`. The content stays. */
function updateDefault(control: Control): void {
  const props = propsOf(control);
  if (!props) return;
  const value = props.value ?? props.defaultValue;
  const content = contentOf(control);
  if (isSelect(control)) {
    const chosen = [value ?? []].flat().map(String);
    for (const option of Array.from(control.options)) {
      const isDefault = chosen.includes(option.value) || !!propsOf(option)?.selected;
      if (option.defaultSelected !== isDefault) option.defaultSelected = isDefault;
    }
  } else if (isTickable(control)) {
    // Until this is set, a default that React changes also changes the box, and unticks the others of its group.
    control.checked = content.length > 0;
    const isDefault = !!(props.checked ?? props.defaultChecked);
    if (control.defaultChecked !== isDefault) control.defaultChecked = isDefault;
  } else if ((value ?? props.children) == null && control.type !== 'hidden' && control.defaultValue) {
    control.defaultValue = '';
  }
  setContent(control, content);
}

/** Call it at a submit. Its result resets the form, apart from what has changed in between and so is not saved. */
export function prepareReset(form: HTMLFormElement): () => void {
  const sent = new Map(controlsOf(form).map((control) => [control, contentOf(control)]));
  return () => {
    const unsaved = [...sent].filter(([control, content]) => !isSame(contentOf(control), content));
    const putBacks = unsaved.map(([control]) => keepContent(control));
    controlsOf(form).forEach(updateDefault);
    HTMLFormElement.prototype.reset.call(form);
    for (const putBack of putBacks) putBack();
  };
}

const lastDefaults = /* @__PURE__ */ new WeakMap<Control, Content>();

/** Call it after each render. A field that still holds its last default takes its new one. */
export function followDefaults(form: HTMLFormElement): void {
  const controls = controlsOf(form).filter((control) => !isFileInput(control));
  const holds = (control: Control, content = defaultContentOf(control)): boolean =>
    isSame(contentOf(control), content);
  // React has moved some fields to their new default already.
  const isChanged = (control: Control): boolean =>
    !holds(control, lastDefaults.get(control)) && !holds(control);
  const changed = new Set(controls.filter(isChanged));
  // Radio buttons of one name are one field.
  const choices = new Set([...changed].filter(({ type }) => type === 'radio').map(({ name }) => name));
  for (const control of controls) {
    updateDefault(control);
    const next = defaultContentOf(control);
    const isNew = !isSame(next, lastDefaults.get(control) ?? next);
    if (isNew && !changed.has(control) && !choices.has(control.name)) setContent(control, next);
    lastDefaults.set(control, next);
  }
}
