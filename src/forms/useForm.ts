import React from 'react';
import { currentSlice } from '../engine/store';
import { useCommitEffect, useIsHydrating } from '../react/compat';
import { PlaceContext, ServerContext } from '../react/contexts';
import { useOptionChecks } from '../react/devChecks';
import { useEngine } from '../react/useEngine';
import { LocationContext, NavigationContext } from '../router/common';
import { isAlike } from '../state/compare';
import { cacheOf } from '../state/slice';
import type { FailedPost, Issues, PostAddress, StoredError, Texts } from '../state/types';
import { withPostAddress } from '../url/postAddress';
import { withBasename } from '../url/redirect';
import type { Mutation } from '../writes/types';
import { isPendingCall, useTracker } from '../writes/useTracker';
import type { TrackedCall } from '../writes/useTracker';
import { followDefaults, prepareReset } from './controls';
import { readFields, splitFailure, textsOf, textsOfDefaults } from './fields';
import type { Fields } from './fields';
import {
  focusFirstIssue,
  formsWith,
  keepTypedText,
  visibleNamesOf,
  warnOfUnshownIssues,
  watchIssues,
} from './formElement';
import type { FormOptions, FormProps, FormResult, TakesFields } from './types';
import { useRecovery } from './useRecovery';

/** The form's own page, with the address of its post. */
function useAction(address: PostAddress): string {
  const location = React.useContext(LocationContext)?.location;
  const basename = React.useContext(NavigationContext)?.basename;
  // Two slashes would begin another site's name.
  const path = location && withBasename(location.pathname.replace(/^[/\\]+/, '/'), basename);
  return (path ?? '') + withPostAddress(location?.search ?? '', address);
}

/** The post that the server's page is the answer to, if this form sent it. */
function useFailedPost({ key, form }: PostAddress, isHydrating: boolean): FailedPost | undefined {
  const place = React.useContext(PlaceContext);
  const server = React.useContext(ServerContext);
  const engine = useEngine(place);
  const [first] = React.useState(() => {
    const slice = isHydrating ? (place?.host.firstSlice ?? currentSlice(engine)) : undefined;
    return { post: server ? server.post : slice && cacheOf(slice).server?.post };
  });
  const isOwn = first.post?.key === key && first.post.form === form;
  return isOwn && !place?.host.resetCount ? first.post : undefined;
}

const NOTHING: Texts & Issues = {};

/**
 * What the form starts from. If a write was accepted but its reload has failed, the `defaults` are from before it. What
 * was sent then stands in for them until they change, or the next submit would undo that write.
 */
function useDefaults(defaults: FormOptions['defaults'], call: TrackedCall | undefined): Texts {
  const texts = React.useMemo(() => (defaults ? textsOfDefaults(defaults) : NOTHING), [defaults]);
  const [standIn, setStandIn] = React.useState<{ call: TrackedCall; outdated: Texts; sent: Texts }>();
  if (!defaults || !call?.hasFailedReload) return texts;
  if (standIn?.call === call) return isAlike(standIn.outdated, texts) ? standIn.sent : texts;
  setStandIn({ call, outdated: texts, sent: textsOf(call.args as Fields) });
  return texts;
}

/** Such a button sends the form elsewhere, or closes a dialog. */
function isForBrowser(submitter: HTMLElement | null | undefined): boolean {
  const method = submitter?.getAttribute('formmethod') ?? 'post';
  return !!submitter?.hasAttribute('formaction') || method.toLowerCase() !== 'post';
}

/**
 * Connects a `<form>` to a mutation. If a route of the page lists that in `mutations`, the form also works before the
 * script has loaded, or with none.
 *
 * @example
 * function Editor() {
 *   const form = useForm(publish);
 *   return (
 *     <form {...form.props}>
 *       <input name="title" defaultValue={form.values.title} /> {form.issues.title}
 *       <button disabled={form.pending}>Publish</button>
 *     </form>
 *   );
 * }
 */
export function useForm<Args, Result>(
  mutation: { readonly '@mutation': { args?: Args; result?: Result } } & NoInfer<TakesFields<Args>>,
  options?: FormOptions<NoInfer<Args>>,
): FormResult<Args, Result>;
export function useForm(mutation: Pick<Mutation<unknown>, '@mutation'>, options: FormOptions = {}): unknown {
  if (process.env.NODE_ENV !== 'production') {
    // eslint-disable-next-line react-hooks/rules-of-hooks -- a constant condition
    useOptionChecks('useForm', options, { reset: 'boolean', overlap: 'boolean', id: 'any', defaults: 'any' });
  }
  // `useTracker` names the mistake if this is no mutation.
  const key = (mutation as Partial<Mutation<unknown>> | undefined)?.typePrefix ?? '';
  const position = React.useId();
  const address = { key, form: String(options.id ?? position) };
  const action = useAction(address);
  const isHydrating = useIsHydrating();
  const post = useFailedPost(address, isHydrating);
  const place = React.useContext(PlaceContext);
  const { recovered, inherited, send } = useRecovery(useEngine(place), place, {
    key,
    id: options.id,
    action,
  });
  const { tracker, call } = useTracker('useForm', mutation, inherited);
  const [restoreTypedText] = React.useState(() => (isHydrating ? keepTypedText(action) : undefined));
  useCommitEffect(() => restoreTypedText?.(), [restoreTypedText]);

  /** From a submit until its ending has been shown. */
  const submitted = React.useRef<{ form: HTMLFormElement; reset: () => void }>(undefined);
  const [visibleNames, setVisibleNames] = React.useState<readonly string[]>([]);
  const beginSubmit = React.useCallback((form: HTMLFormElement) => {
    submitted.current = { form, reset: prepareReset(form) };
    setVisibleNames(visibleNamesOf(form));
  }, []);
  useCommitEffect(() => {
    if (inherited) formsWith(action).slice(0, 1).forEach(beginSubmit);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- as it mounts
  }, []);
  const props = React.useMemo(
    (): FormProps => ({
      method: 'post',
      action,
      encType: 'multipart/form-data',
      onSubmit(event) {
        const { submitter } = event.nativeEvent as SubmitEvent;
        // React passes on the events of a form that is inside this one through a portal.
        const isForOthers = event.target !== event.currentTarget || isForBrowser(submitter);
        if (isForOthers || event.defaultPrevented) return;
        event.preventDefault();
        if (!options.overlap && isPendingCall(tracker.read())) return;
        beginSubmit(event.currentTarget);
        send(tracker, readFields(new FormData(event.currentTarget, submitter)));
      },
    }),
    [action, tracker, send, beginSubmit, options.overlap],
  );

  const ending = call?.ending;
  const clears = !!ending?.isAccepted && options.reset !== false;
  const sent = clears ? undefined : (call?.args as Fields | undefined);
  const values = React.useMemo(() => sent && textsOf(sent), [sent]);
  const failure = React.useMemo(() => {
    if (!ending || ending.isAccepted) return undefined;
    const { issues, error } = splitFailure(ending.cause, ending.error, visibleNames);
    return { issues: process.env.NODE_ENV === 'production' ? issues : watchIssues(issues), error };
  }, [ending, visibleNames]);
  const defaultValues = useDefaults(options.defaults, call);

  useCommitEffect(() => {
    if (!ending || !submitted.current) return;
    const { form, reset } = submitted.current;
    // React runs this again whenever Suspense reveals the form.
    submitted.current = undefined;
    if (clears) reset();
    if (!failure) return;
    focusFirstIssue(form, failure.issues);
    if (process.env.NODE_ENV !== 'production') {
      // After the page's effects, which may be what shows them.
      void Promise.resolve().then(() => warnOfUnshownIssues(form, failure, key));
    }
  }, [ending, clears, failure, key]);

  useCommitEffect(() => {
    if (options.defaults) formsWith(action).forEach(followDefaults);
  });

  const shown = call ? { values, ...failure } : (post ?? recovered);
  return {
    props,
    values: shown?.values ?? defaultValues,
    issues: shown?.issues ?? NOTHING,
    error: (shown?.error ?? null) as StoredError | null,
    data: ending?.isAccepted && !ending.redirect ? ending.data : undefined,
    pending: isPendingCall(call),
  };
}
