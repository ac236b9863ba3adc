// One visitor's rows, as the model server holds them, and what a write or a push does to them and to their copies.
const PAGE_SIZE = 2;

export function createData(owner) {
  const rows = [1, 2, 3, 4].map((id) => ({ id, owner, marks: [] }));
  /** Every deed that the server has done. */
  const done = [];
  const rowOf = (id) => rows.find((row) => row.id === id);
  return {
    owner,
    rows,
    done,
    readNote: (id) => structuredClone(rowOf(id)),
    readTotal: () => ({ owner, marks: [...done] }),
    /** Rows are in order of their ids, and a cursor is the last id of the page before. */
    readPage(cursor) {
      const rest = rows.filter(({ id }) => cursor === null || id > cursor);
      const page = structuredClone(rest.slice(0, PAGE_SIZE));
      return { rows: page, next: rest.length > PAGE_SIZE ? page.at(-1).id : null };
    },
    apply(deed) {
      done.push(deed.mark);
      editPages([{ rows }], deed);
    },
  };
}

/** Unless the deed `isRepeatable`, doing it twice shows. */
export function editNote(note, { mark, isRepeatable }) {
  if (!isRepeatable || !note.marks.includes(mark)) note.marks.push(mark);
}

export function editPages(pages, deed) {
  const { what, row: id, owner, isRepeatable } = deed;
  const has = ({ rows }) => rows.some((row) => row.id === id);
  if (what === 'add') {
    if (isRepeatable && pages.some(has)) return;
    // A row past the last cursor comes with the next page.
    const page = pages.find(({ next }) => id <= (next ?? Infinity));
    page?.rows.push({ id, owner, marks: [] });
    page?.rows.sort((a, b) => a.id - b.id);
    return;
  }
  const rows = pages.find(has)?.rows ?? [];
  const index = rows.findIndex((row) => row.id === id);
  if (index < 0) return;
  if (what === 'remove') rows.splice(index, 1);
  else editNote(rows[index], deed);
}

/** Fills in what a generated write or push is to do. New rows go on top. */
export function deedOf({ what, row, isRepeatable }, number, owner) {
  const id = { mark: row, add: -number - 1, remove: 3 + (row % 2) }[what];
  return { what, row: id, isRepeatable: isRepeatable || what === 'remove', mark: `m${number}`, owner };
}

export const hasNote = ({ what, row }) => what === 'mark' && row <= 2;
