// Broken engines that the model test must catch, by the kind of sequence that catches them. scripts/mutate.mjs says how they work.
import { around, skip } from '../../scripts/mutate.mjs';

const loading = {
  'an overtaken navigation goes on': { 'leave-previous': skip },
  'a held page reads the next one’s keys': { 'key-is-taken': () => false },
  'loads are not joined': { 'join-load': around(() => false) },
  'guards gate nothing': { gate: () => 0 },
  'an ended load keeps its timer': { 'clear-deadline': skip },
};

const writing = {
  'a load replaces an unanswered write': { 'lacks-unanswered': () => [] },
  'an older load replaces an accepted write': { 'lacks-accepted': () => [] },
  'a value that loads later lacks the write': { 'edit-late': around((_real, _edit, value) => value) },
  'a value that loads later has the write twice': { 'is-repeatable': around(() => true) },
  'an edited entry is evicted': { 'keep-locked': around(() => false) },
  'a failed write stays': { undo: skip },
  'a failure takes back other writes too': { replay: around((_real, base) => base) },
  'a value that was read during a write stays': { 'loaded-meanwhile': skip },
  'a page that was read during a write stays': { 'grew-meanwhile': skip },
  'a write invalidates nothing': {
    'end-write': around((real, write, mayBeWrong) => real(write, mayBeWrong, [])),
  },
  'a queue sends all at once': { 'ahead-in-queue': () => undefined },
  'pending ends at the answer': { 'wait-for-reloads': () => Promise.resolve() },
  'a reload keeps one page': { 'reload-more-pages': () => false },
  'loadMore is not joined': { 'join-load-more': () => undefined },
  'a refresh reloads nothing': { refresh: around(() => {}) },
  'a refresh invalidates': {
    refresh: around((_real, [task]) =>
      task?.run.engine.store.dispatch({ type: '@ahead/INVALIDATE', payload: {} }),
    ),
  },
};

const changing = {
  'a value knows nothing of accepted changes': { 'lacks-accepted': () => [] },
  'a value knows nothing of unanswered writes': { 'lacks-unanswered': () => [] },
  'a streamed value counts as asked for by the browser': { 'asked-before-hydration': skip },
  'an answer counts as asked for when it is set': { 'asked-at-send': around((real, engine) => real(engine)) },
  'a change is not applied to an older value': { 'edit-late': around((_real, _edit, value) => value) },
  'a change is applied even if it counts twice': { 'is-repeatable': around(() => true) },
  'a value that may lack a change is not set aside': { doubtful: () => false },
  'an older value replaces a whole one': { 'newer-whole': () => false },
  'an answer replaces a load that it has crossed': { crossed: () => false },
  'an older value causes no reload': { 'reload-after': skip },
  'a next page is taken as it comes': { 'judge-addition': () => ({}) },
  'what began before a sign-out is stored': { 'same-visitor': () => true },
  'steady pushes set every load aside': { starving: () => false },
  'a load that is taken at last loses the pushes': { evidence: () => 'unknown' },
  'mutate waits for every reload that is owed': { 'loaded-since': around(() => false) },
  'steady invalidations starve a dependent': { starved: around(() => false) },
};

const visiting = {
  'an edit reaches no copy': { 'every-copy': () => [] },
  'a copy that loads later lacks the edit': { 'later-copy': () => () => false },
  'invalidating a record misses a load under way': { 'holder-on-its-way': skip },
  'another identity drops nothing': { 'change-visitor': () => false },
  "the last visitor's page reads the new values": { freeze: skip },
  'answers do not wait for the identity': { 'wait-for-witness': () => false },
  "the last visitor's edits are put in the new one's session": { 'other-visitor': () => false },
  'a write that has waited is sent for the next visitor': { orphan: skip },
  'a previous page goes to the end': { 'add-at-end': () => (items, item) => [...items, item] },
  'a page is added beside one that was dropped': { 'edge-is-dropped': () => undefined },
  'a reload starts from the first cursor': { 'reload-from-kept': () => 2 },
  'a reload loses a page that came on top': { 'list-has-moved': () => false },
};

export const MUTANTS = { loading, writing, changing, visiting };
