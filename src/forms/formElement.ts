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

/** For development. Nothing on the page is likely to show such an issue, so the form would seem to do nothing. */
export function warnOfStrayIssues(
  form: HTMLFormElement,
  { issues, error }: Pick<FailedPost, 'issues' | 'error'>,
  key: string,
): void {
  if (error) return;
  const names = elementsOf(form).map(nameOf);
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
  const typed = formsWith(action)
    .flatMap(elementsOf)
    .filter((element) => element instanceof HTMLTextAreaElement)
    .filter(({ value, defaultValue }) => value !== defaultValue)
    .map((area) => ({ area, putBack: keepContent(area) }));
  return () => {
    for (const { area, putBack } of typed.splice(0)) if (area.value === area.defaultValue) putBack();
  };
}
