// The Avro form of the org's events.
import { createHash, randomUUID } from 'node:crypto';
import avro from 'avsc';
import type { Field, Value } from '../salesforce/field-types.ts';
import { USER_ID } from '../salesforce/ids.ts';
import type { Change, PlatformEvent } from '../salesforce/org.ts';
import { objectType } from '../salesforce/schema.ts';
import type { Encoded } from './topic.ts';

/** How a change is reported when Salesforce cannot report it in full. */
export type Vagueness = 'gap' | 'overflow' | 'wildcard';

const CHANGE_TYPES = ['CREATE', 'UPDATE', 'DELETE', 'UNDELETE'];
const texts = { type: 'array', items: 'string' };
const fieldsOf = (types: Record<string, unknown>) =>
  Object.entries(types).map(([name, type]) => ({ name, type }));

const CHANGE_FIELDS = fieldsOf({
  ChangeEventHeader: {
    type: 'record',
    name: 'ChangeEventHeader',
    fields: fieldsOf({
      entityName: 'string',
      recordIds: texts,
      changeType: {
        type: 'enum',
        name: 'ChangeType',
        symbols: [...CHANGE_TYPES, ...CHANGE_TYPES.map((type) => `GAP_${type}`), 'GAP_OVERFLOW'],
      },
      changeOrigin: 'string',
      transactionKey: 'string',
      sequenceNumber: 'int',
      commitTimestamp: 'long',
      commitNumber: 'long',
      commitUser: 'string',
      nulledFields: texts,
      diffFields: texts,
      changedFields: texts,
    }),
  },
});
const PLATFORM_EVENT_FIELDS = fieldsOf({ CreatedDate: 'long', CreatedById: 'string' });

const AVRO_TYPES: Partial<Record<Field['type'], string>> = {
  boolean: 'boolean',
  double: 'double',
  currency: 'double',
  date: 'long',
  datetime: 'long',
};

const avroValue = (field: Field, value: Value = null): Value =>
  value !== null && AVRO_TYPES[field.type] === 'long' ? Date.parse(String(value)) : value;

const isPlatformEvent = (object: string): boolean => object.endsWith('__e');

interface Version {
  id: string;
  type: avro.Type;
  names: string[];
}

export class Schemas {
  private readonly published = new Map<string, string>();
  private readonly current = new Map<string, Version>();
  private addedFields = 0;

  json(schemaId: string): string | undefined {
    return this.published.get(schemaId);
  }

  /** Gives every event one more field, ahead of its own, so that each id and each bitmap changes. */
  addField(): void {
    this.addedFields++;
    this.current.clear();
  }

  encodePlatformEvent({ object, record, timestamp }: PlatformEvent): Encoded {
    return this.encode(object, { ...record, CreatedDate: timestamp, CreatedById: USER_ID });
  }

  encodeChange(change: Change, vagueness?: Vagueness): Encoded {
    const { object, id, record, timestamp, changeType, clientName } = change;
    const hasValues = vagueness !== 'gap' && vagueness !== 'overflow';
    const changed = this.ownFields(object).filter(
      ({ name }) => hasValues && change.changedFields.includes(name),
    );
    const nulled = changed.filter(({ name }) => record[name] === null);
    const isUpdate = hasValues && changeType === 'UPDATE';
    const vague = {
      gap: { changeType: `GAP_${changeType}` },
      overflow: { changeType: 'GAP_OVERFLOW', recordIds: ['000000000000000AAA'] },
      wildcard: { recordIds: [`${id.slice(0, 3)}*`] },
    };
    return this.encode(object, {
      ...Object.fromEntries(changed.map((field) => [field.name, avroValue(field, record[field.name])])),
      ChangeEventHeader: {
        entityName: object,
        recordIds: [id],
        changeType,
        changeOrigin: clientName ? `com/salesforce/api/rest/66.0;client=${clientName}` : '',
        transactionKey: randomUUID(),
        sequenceNumber: 1,
        commitTimestamp: timestamp,
        commitNumber: timestamp,
        commitUser: USER_ID,
        nulledFields: isUpdate ? this.bitmap(object, nulled) : [],
        diffFields: [],
        changedFields: isUpdate ? this.bitmap(object, changed) : [],
        ...(vagueness && vague[vagueness]),
      },
    });
  }

  private encode(object: string, values: Record<string, unknown>): Encoded {
    const { id, type } = this.versionOf(object);
    return { schemaId: id, payload: type.toBuffer(values) };
  }

  private bitmap(object: string, fields: Field[]): string[] {
    const { names } = this.versionOf(object);
    const bits = fields.reduce((sum, { name }) => sum | (1n << BigInt(names.indexOf(name))), 0n);
    return bits ? [`0x${bits.toString(16).toUpperCase()}`] : [];
  }

  private ownFields(object: string): Field[] {
    return [...objectType(object).fields.values()].filter(({ name }) =>
      isPlatformEvent(object) ? name.endsWith('__c') : name !== 'Id' && name !== 'SystemModstamp',
    );
  }

  private versionOf(object: string): Version {
    const known = this.current.get(object);
    if (known) return known;
    const optional = (name: string, type = 'string') => ({ name, type: ['null', type], default: null });
    const fields = [
      ...(isPlatformEvent(object) ? PLATFORM_EVENT_FIELDS : CHANGE_FIELDS),
      ...Array.from({ length: this.addedFields }, (_, index) => optional(`Added_${index + 1}__c`)),
      ...this.ownFields(object).map(({ name, type }) => optional(name, AVRO_TYPES[type])),
    ];
    const json = JSON.stringify({
      type: 'record',
      name: isPlatformEvent(object) ? object : `${object}ChangeEvent`,
      namespace: 'com.sforce.eventbus',
      fields,
    });
    const version = {
      id: createHash('sha256').update(json).digest('base64url').slice(0, 22),
      type: avro.Type.forSchema(JSON.parse(json) as avro.Schema),
      names: fields.map(({ name }) => name),
    };
    this.published.set(version.id, json);
    this.current.set(object, version);
    return version;
  }
}
