import { positionAfter } from '../domain/operations/audit.ts';

describe('a list that is read in pages', () => {
  const PAGE = 100;

  /** Reads as the audit does. `change` edits the list before each page. */
  function readAll(rows, change) {
    const [seen, listed] = [new Set(), new Set()];
    for (let position = { offset: 0, isDone: false }, turn = 0; !position.isDone; turn++) {
      change(rows, turn);
      const ids = rows.slice(position.offset, position.offset + PAGE);
      const startsKnown = listed.has(ids[0]);
      for (const id of ids) seen.add(id);
      if (startsKnown || position.offset === 0) for (const id of ids) listed.add(id);
      position = positionAfter(position.offset, { ids, items: ids, total: rows.length }, startsKnown);
    }
    return seen;
  }

  test.each([
    ['nothing changes', 1000, () => undefined],
    ['it is empty', 0, () => undefined],
    ['it fills one page exactly', PAGE, () => undefined],
    ['a row that was read is deleted before each page', 1000, (rows, turn) => turn > 0 && rows.shift()],
    ['most of what was read is deleted', 1000, (rows, turn) => turn === 5 && rows.splice(0, 400)],
    ['the list shrinks to less than was read', 500, (rows, turn) => turn === 4 && rows.splice(0, 350)],
    ['rows are added', 1000, (rows, turn) => turn < 5 && rows.push(5000 + turn)],
  ])('misses no row if %s', (_, length, change) => {
    const rows = Array.from({ length }, (_, index) => index + 1);
    const seen = readAll(rows, change);
    expect(rows.filter((id) => !seen.has(id))).toEqual([]);
  });
});
