import { EventEmitter } from 'node:events';
import type { Profile } from '../profile.ts';
import type { Store, Table } from '../store.ts';
import { customise } from './customise.ts';
import { deleted, notFound, SalesforceError } from './errors.ts';
import { formatDateTime, storedValue, type Value } from './field-types.ts';
import { recordsOfFile } from './files.ts';
import { longId, makeId } from './ids.ts';
import type { Records, Writer } from './records.ts';
import { missingFields, RULES, unwritableFields } from './rules.ts';
import { fieldOf, OBJECT_TYPES, objectType, type ObjectType, type SObject } from './schema.ts';
import { OWN_WORDS } from './words.ts';

export interface PlatformEvent {
  object: string;
  id: string;
  record: SObject;
  /** Epoch milliseconds. */
  timestamp: number;
}

export interface Change extends PlatformEvent {
  changeType: 'CREATE' | 'UPDATE' | 'DELETE';
  /** On create, every field that has a value. */
  changedFields: string[];
  clientName?: string;
}

type Sent = Record<string, unknown>;

/** The records of one Salesforce org. */
export class Org implements Records {
  /** Emits only what has been committed. */
  readonly events = new EventEmitter<{ change: [Change]; platformEvent: [PlatformEvent] }>();
  private readonly tables = new Map<string, Table<SObject>>();
  private readonly types = new Map<string, ObjectType>();

  constructor(
    readonly store: Store,
    readonly profile: Profile,
  ) {
    for (const { name, fields } of OBJECT_TYPES) {
      const indexed = [...fields.values()].filter((field) => field.indexed).map((field) => field.name);
      this.tables.set(name, store.table<SObject>(`salesforce.${name}`, indexed));
    }
  }

  /** An object as it is set up now, with the fields that the caller may see. */
  type(object: string, { isStaff = false }: Writer = {}): ObjectType {
    const key = [object, isStaff, ...this.profile.on].join();
    const type = this.types.get(key) ?? customise(objectType(object), this.profile, isStaff);
    this.types.set(key, type);
    return type;
  }

  /** The org's word for a picklist value. */
  word(object: string, field: string, usual: string): string {
    return (this.profile.has('own-words') ? OWN_WORDS[object]?.[field]?.[usual] : undefined) ?? usual;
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
    if (record.IsDeleted) throw deleted(404);
    return record;
  }

  create(object: string, sent: Sent, writer: Writer = {}): SObject {
    const type = this.type(object, writer);
    const serial = this.table(type.name).size + 1;
    const record: SObject = { Id: makeId(type.prefix, serial) };
    for (const { name, autoNumber, initial } of type.fields.values())
      record[name] ??= autoNumber?.(serial) ?? initial ?? null;
    return this.save(type, { ...record, ...this.accept(type, sent, writer, true) }, undefined, writer);
  }

  update(object: string, id: string, sent: Sent, writer: Writer = {}): SObject {
    const type = this.type(object, writer);
    const before = this.get(type.name, id);
    return this.save(type, { ...before, ...this.accept(type, sent, writer, false) }, before, writer);
  }

  /** Moves a record to the Recycle Bin, where only `queryAll` finds it. */
  recycle(object: string, record: SObject): void {
    this.table(object).put(record.Id, { ...record, IsDeleted: true });
    const event = { object, id: record.Id, record, timestamp: Date.now() };
    this.store.afterCommit(() =>
      this.events.emit('change', { ...event, changeType: 'DELETE', changedFields: [] }),
    );
  }

  live(object: string): SObject[] {
    return [...this.table(object).values()].filter(({ IsDeleted }) => !IsDeleted);
  }

  state(): Record<string, SObject[]> {
    return Object.fromEntries([...this.tables.keys()].map((name) => [name, this.live(name)]));
  }

  private accept(type: ObjectType, sent: Sent, { isStaff }: Writer, isNew: boolean): Record<string, Value> {
    const values: Record<string, Value> = {};
    for (const [name, value] of Object.entries(sent)) {
      if (name === 'attributes') continue;
      const field = fieldOf(type, name);
      // A data load can set these, and so can a test that needs an old record.
      const isLoadable =
        field.autoNumber !== undefined || ['CreatedDate', 'CreatedById'].includes(field.name);
      const isLocked = field.readOnly ? !(isStaff && isLoadable) : field.createOnly && !isNew;
      if (isLocked) throw unwritableFields(field.name);
      // Staff pick from a list, so the console's Approve works whatever the org calls it.
      const picked = isStaff && typeof value === 'string' ? this.word(type.name, field.name, value) : value;
      values[field.name] = storedValue(field, picked);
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
      } else if (referenceTo && this.find(referenceTo, value)?.IsDeleted) {
        throw deleted(400);
      } else if (unique) {
        const rival = this.table(type.name)
          .find(name, String(value))
          .find(({ Id, IsDeleted }) => Id !== record.Id && !IsDeleted);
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
      ...RULES[type.name]?.(this, draft, before, writer),
      CreatedDate: draft.CreatedDate ?? now,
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
      if (type.name === 'ContentVersion' && !before)
        for (const [object, part] of recordsOfFile(this, record))
          this.save(this.type(object), part, undefined, writer);
      if (record.PersonContactId) this.saveContact(record, writer);
      return record;
    });
  }

  /** Each change to a person account is also one to its Contact, whichever field it was. */
  private saveContact(account: SObject, writer: Writer): void {
    const { Id: AccountId, FirstName = null, LastName = null, PersonEmail: Email = null } = account;
    const Id = String(account.PersonContactId);
    this.save(
      this.type('Contact'),
      { Id, AccountId, FirstName, LastName, Email },
      this.find('Contact', Id),
      writer,
    );
  }

  private rollUp(orderId: string, writer: Writer): void {
    const order = this.get('Order', orderId);
    const items = this.table('OrderItem').find('OrderId', orderId);
    const TotalAmount = items.reduce((sum, { TotalPrice }) => sum + Number(TotalPrice), 0);
    this.save(this.type('Order'), { ...order, TotalAmount }, order, writer);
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
