import {
  appendFileSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

type Id = string | number;
/** A table's name, a row's id, and the row, or null once it is deleted. */
type Entry = [string, Id, unknown];

const indexKey = (value: unknown): string => String(value).toLowerCase();

/** Rows are replaced and never changed in place, so a reader may keep one without copying it. */
export class Table<Row> {
  private readonly indexes = new Map<keyof Row, Map<string, Set<Id>>>();

  constructor(
    private readonly rows: Map<Id, Row>,
    indexed: (keyof Row)[],
    private readonly record: (id: Id, row: Row | null, undo: () => void) => void,
  ) {
    for (const field of indexed) this.indexes.set(field, new Map());
    for (const [id, row] of rows) this.reindex(id, undefined, row);
  }

  get size(): number {
    return this.rows.size;
  }

  get(id: Id): Row | undefined {
    return this.rows.get(id);
  }

  /** Oldest first. */
  values(): IterableIterator<Row> {
    return this.rows.values();
  }

  isIndexed(field: keyof Row): boolean {
    return this.indexes.has(field);
  }

  /** The rows whose indexed field has this value, whatever its case. */
  find(field: keyof Row, value: Id): Row[] {
    const index = this.indexes.get(field);
    if (!index) throw new TypeError(`${String(field)} has no index`);
    return [...(index.get(indexKey(value)) ?? [])].flatMap((id) => this.rows.get(id) ?? []);
  }

  put(id: Id, row: Row): Row {
    this.write(id, row);
    return row;
  }

  delete(id: Id): void {
    this.write(id, undefined);
  }

  private write(id: Id, row: Row | undefined): void {
    const before = this.rows.get(id);
    this.replace(id, row);
    this.record(id, row ?? null, () => this.replace(id, before));
  }

  private replace(id: Id, row: Row | undefined): void {
    this.reindex(id, this.rows.get(id), row);
    if (row === undefined) this.rows.delete(id);
    else this.rows.set(id, row);
  }

  private reindex(id: Id, before: Row | undefined, after: Row | undefined): void {
    for (const [field, index] of this.indexes) {
      const [old, value] = [before?.[field] ?? null, after?.[field] ?? null];
      if (old === value) continue;
      if (old !== null) index.get(indexKey(old))?.delete(id);
      if (value !== null) index.set(indexKey(value), (index.get(indexKey(value)) ?? new Set<Id>()).add(id));
    }
  }
}

/** Tables in memory, over a journal that holds one line for each transaction. */
export class Store {
  private readonly tables = new Map<string, Map<Id, unknown>>();
  private readonly counters: Table<number>;
  private file: number | undefined;
  private steps: { entry?: Entry; undo?: () => void; announce?: () => void }[] = [];
  private depth = 0;

  constructor(folder: string) {
    mkdirSync(folder, { recursive: true });
    const path = join(folder, 'sandbox.jsonl');
    if (existsSync(path)) this.load(path);
    this.compact(path);
    this.file = openSync(path, 'a');
    this.counters = this.table<number>('counters');
  }

  table<Row>(name: string, indexed: (keyof Row)[] = []): Table<Row> {
    return new Table(this.rowsOf(name) as Map<Id, Row>, indexed, (id, row, undo) =>
      this.transaction(() => void this.steps.push({ entry: [name, id, row], undo })),
    );
  }

  /** Counts from 1. */
  next(counter: string): number {
    return this.counters.put(counter, (this.counters.get(counter) ?? 0) + 1);
  }

  /** Keeps all of `work`'s writes, or none if it throws. An inner transaction is a savepoint. */
  transaction<T>(work: () => T): T {
    const start = this.steps.length;
    let result: T;
    this.depth++;
    try {
      result = work();
      if (this.depth === 1) this.append();
    } catch (error) {
      for (const { undo } of this.steps.splice(start).reverse()) undo?.();
      throw error;
    } finally {
      this.depth--;
    }
    if (this.depth === 0) for (const { announce } of this.steps.splice(0)) announce?.();
    return result;
  }

  afterCommit(announce: () => void): void {
    this.transaction(() => void this.steps.push({ announce }));
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  // No fsync: the journal has to outlive the process, not the machine.
  private append(): void {
    const entries = this.steps.flatMap(({ entry }) => (entry ? [entry] : []));
    if (entries.length > 0 && this.file !== undefined)
      appendFileSync(this.file, `${JSON.stringify(entries)}\n`);
  }

  private rowsOf(name: string): Map<Id, unknown> {
    const rows = this.tables.get(name) ?? new Map<Id, unknown>();
    this.tables.set(name, rows);
    return rows;
  }

  private load(path: string): void {
    // What follows the last newline was cut off by a kill, and so was never acknowledged.
    for (const line of readFileSync(path, 'utf8').split('\n').slice(0, -1)) {
      for (const [name, id, row] of JSON.parse(line) as Entry[]) {
        if (row === null) this.rowsOf(name).delete(id);
        else this.rowsOf(name).set(id, row);
      }
    }
  }

  private compact(path: string): void {
    const lines = [...this.tables].flatMap(([name, rows]) =>
      [...rows].map(([id, row]) => `${JSON.stringify([[name, id, row]])}\n`),
    );
    writeFileSync(`${path}.new`, lines.join(''));
    renameSync(`${path}.new`, path);
  }
}
