// What `useForm` does to its `<form>`.
import type { FailedPost, Issues } from '../state/types';
import { elementsOf, keepContent } from './controls';
import { fieldNameOf } from './fields';

const nameOf = (element: Element): string => fieldNameOf(element.getAttribute('name') ?? '');

/** Its action tells a form from others, so that the app is free to use its `ref`. */
export function formsWith(action: string): HTMLFormElement[] {
  const escaped = action.replace(/["\\\n\r\f]/g, (sign) => `\\${sign.charCodeAt(0).toString(16)} `);
  return Array.from(document.querySelectorAll<HTMLFormElement>(`form[action="${escaped}"]`));
}

export const visibleNamesOf = (form: HTMLFormElement): string[] =>
  elementsOf(form)
    .filter((element) => element.getAttribute('type') !== 'hidden')
    .map(nameOf);

/** It leaves the focus where it is if the visitor has gone on to another part of the page. */
export function focusFirstIssue(form: HTMLFormElement, issues: Issues): void {
  const controls = elementsOf(form);
  const focused = document.activeElement;
  const isElsewhere = focused !== document.body && !controls.some((control) => control === focused);
  if (isElsewhere) return;
  const wrong = new Set(Object.keys(issues));
  for (const control of controls.filter((each) => wrong.has(nameOf(each)))) {
    control.focus();
    // One that is hidden or disabled does not take it.
    if (document.activeElement === control) return;
  }
}

/** By watched issues, the names that the page has read. */
const namesRead = /* @__PURE__ */ new WeakMap<Issues, Set<unknown>>();

/** For development. It gives the same issues, and notes which are read. */
export function watchIssues(issues: Issues): Issues {
  const read = new Set<unknown>();
  const watched = new Proxy(issues, {
    get(target, name: string) {
      read.add(name);
      return target[name];
    },
  });
  namesRead.set(watched, read);
  return watched;
}

/** For development, once the page has rendered a failure. If it shows no issue, the form would seem to do nothing. */
export function warnOfUnshownIssues(
  form: HTMLFormElement,
  { issues, error }: Pick<FailedPost, 'issues' | 'error'>,
  key: string,
): void {
  if (error) return;
  const [names, fields] = [elementsOf(form).map(nameOf), Object.keys(issues)];
  const strays = fields.filter((name) => !names.includes(name));
  for (const field of strays) {
    console.warn(
      `redux-ahead: "${key}" has an issue with "${field}", but its form has no field of that name. Give a field name="${field}", or make it optional in the input.`,
    );
  }
  if (strays.length || fields.some((name) => namesRead.get(issues)?.has(name))) return;
  console.warn(
    `redux-ahead: "${key}" has an issue with "${fields.join('", "')}", but the page has not read it, so the visitor sees no message. Render form.issues.${String(fields[0])}.`,
  );
}

/**
 * As it hydrates, React puts a textarea's default text back over what the visitor has typed. Call this before then,
 * and its result afterwards.
 */
export function keepTypedText(action: string): () => void {
  const typed = formsWith(action)
    .flatMap(elementsOf)
    .filter((element) => element instanceof HTMLTextAreaElement)
    .filter(({ value, defaultValue }) => value !== defaultValue)
    .map((area) => ({ area, putBack: keepContent(area) }));
  return () => {
    for (const { area, putBack } of typed.splice(0)) if (area.value === area.defaultValue) putBack();
  };
}
