import { EventEmitter } from 'node:events';
import type { Store, Table } from '../store.ts';
import { notFound, SalesforceError } from './errors.ts';
import { formatDateTime, storedValue, type Value } from './field-types.ts';
import { longId, makeId } from './ids.ts';
import { missingFields, RULES, unwritableFields } from './rules.ts';
import { fieldOf, OBJECT_TYPES, objectType, type ObjectType, type SObject } from './schema.ts';

export interface PlatformEvent {
  object: string;
  id: string;
  record: SObject;
  /** Epoch milliseconds. */
  timestamp: number;
}

export interface Change extends PlatformEvent {
  changeType: 'CREATE' | 'UPDATE';
  /** On create, every field that has a value. */
  changedFields: string[];
  clientName?: string;
}

export interface Writer {
  /** From `Sforce-Call-Options`. */
  clientName?: string;
  /** Staff may set auto-numbers, as a data import does. */
  isStaff?: boolean;
}

type Sent = Record<string, unknown>;

/** The records of one Salesforce org. */
export class Org {
  /** Emits only what has been committed. */
  readonly events = new EventEmitter<{ change: [Change]; platformEvent: [PlatformEvent] }>();
  private readonly tables = new Map<string, Table<SObject>>();

  constructor(readonly store: Store) {
    for (const { name, fields } of OBJECT_TYPES) {
      const indexed = [...fields.values()].filter((field) => field.indexed).map((field) => field.name);
      this.tables.set(name, store.table<SObject>(`salesforce.${name}`, indexed));
    }
  }

  table(object: string): Table<SObject> {
    const table = this.tables.get(object);
    if (!table) throw notFound();
    return table;
  }

  /** Follows a lookup field's value. */
  find(object: string, id: Value | undefined): SObject | undefined {
    return typeof id === 'string' ? this.table(object).get(id) : undefined;
  }

  /** Takes an id of either length. */
  get(object: string, id: string): SObject {
    const record = this.find(object, longId(id));
    if (!record) throw notFound();
    return record;
  }

  create(object: string, sent: Sent, writer: Writer = {}): SObject {
    const type = objectType(object);
    const serial = this.table(type.name).size + 1;
    const record: SObject = { Id: makeId(type.prefix, serial) };
    for (const { name, autoNumber, initial } of type.fields.values())
      record[name] ??= autoNumber?.(serial) ?? initial ?? null;
    return this.save(type, { ...record, ...this.accept(type, sent, writer, true) }, undefined, writer);
  }

  update(object: string, id: string, sent: Sent, writer: Writer = {}): SObject {
    const type = objectType(object);
    const before = this.get(type.name, id);
    return this.save(type, { ...before, ...this.accept(type, sent, writer, false) }, before, writer);
  }

  state(): Record<string, SObject[]> {
    return Object.fromEntries([...this.tables].map(([name, table]) => [name, [...table.values()]]));
  }

  private accept(type: ObjectType, sent: Sent, { isStaff }: Writer, isNew: boolean): Record<string, Value> {
    const values: Record<string, Value> = {};
    for (const [name, value] of Object.entries(sent)) {
      if (name === 'attributes') continue;
      const field = fieldOf(type, name);
      const isLocked = field.readOnly ? !(isStaff && field.autoNumber) : field.createOnly && !isNew;
      if (isLocked) throw unwritableFields(field.name);
      values[field.name] = storedValue(field, value);
    }
    return values;
  }

  private check(type: ObjectType, record: SObject): void {
    for (const { name, required, referenceTo, unique } of type.fields.values()) {
      const value = record[name] ?? null;
      if (value === null) {
        if (required) throw missingFields(name);
      } else if (referenceTo && !this.find(referenceTo, value)) {
        throw new SalesforceError('INVALID_CROSS_REFERENCE_KEY', 'invalid cross reference id', [name]);
      } else if (unique) {
        const rival = this.table(type.name)
          .find(name, String(value))
          .find(({ Id }) => Id !== record.Id);
        const detail = `duplicate value found: ${name} duplicates value on record with id: `;
        if (rival) throw new SalesforceError('DUPLICATE_VALUE', detail + rival.Id.slice(0, 15));
      }
    }
  }

  private save(type: ObjectType, draft: SObject, before: SObject | undefined, writer: Writer): SObject {
    this.check(type, draft);
    const timestamp = Date.now();
    // Salesforce's own time stamps have no fraction of a second.
    const now = formatDateTime(timestamp - (timestamp % 1000));
    const record: SObject = {
      ...draft,
      ...RULES[type.name]?.(this, draft, before),
      CreatedDate: before?.CreatedDate ?? now,
      LastModifiedDate: now,
      SystemModstamp: now,
    };
    return this.store.transaction(() => {
      this.table(type.name).put(record.Id, record);
      this.store.afterCommit(() =>
        this.announce({ object: type.name, id: record.Id, record, timestamp }, before, writer),
      );
      if (type.name === 'OrderItem' && record.TotalPrice !== before?.TotalPrice)
        this.rollUp(String(record.OrderId), writer);
      return record;
    });
  }

  private rollUp(orderId: string, writer: Writer): void {
    const order = this.get('Order', orderId);
    const items = this.table('OrderItem').find('OrderId', orderId);
    const TotalAmount = items.reduce((sum, { TotalPrice }) => sum + Number(TotalPrice), 0);
    this.save(objectType('Order'), { ...order, TotalAmount }, order, writer);
  }

  private announce(event: PlatformEvent, before: SObject | undefined, { clientName }: Writer): void {
    const { object, record } = event;
    if (object.endsWith('__e')) return void this.events.emit('platformEvent', event);
    const changedFields = Object.keys(record).filter(
      (name) => name === 'LastModifiedDate' || record[name] !== (before?.[name] ?? null),
    );
    this.events.emit('change', {
      ...event,
      changeType: before ? 'UPDATE' : 'CREATE',
      changedFields,
      clientName,
    });
  }
}
