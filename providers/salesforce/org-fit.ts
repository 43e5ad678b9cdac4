// Fits requests to the fields that an org has, which an administrator can change at any time.
import { HOUR, MINUTE } from '../../domain/time.ts';
import { KeptValue } from '../kept-value.ts';
import type { Description } from './description.ts';
import { hasCode } from './errors.ts';
import { isOptionalField, type ObjectName } from './fields.ts';
import { narrowed, objectsWithOptionalFields, type View } from './soql.ts';

/** What a write can get when an administrator has changed the fields that it was made to fit. */
const MISFITS = [
  'FIELD_INTEGRITY_EXCEPTION',
  'INVALID_CROSS_REFERENCE_KEY',
  'INVALID_FIELD',
  'INVALID_FIELD_FOR_INSERT_UPDATE',
  'INVALID_OR_NULL_FOR_RESTRICTED_PICKLIST',
];

/** How long queries leave out an optional field before one tries it again. */
const LEAVE_OUT_FOR = 5 * MINUTE;

export class OrgFit {
  private readonly descriptions = new Map<ObjectName, KeptValue<Description>>();
  private readonly lacking = new Map<ObjectName, { described: Description; until: number }>();

  constructor(private readonly fetch: (object: ObjectName) => Promise<Description>) {}

  describe(object: ObjectName): Promise<Description> {
    return this.kept(object).get();
  }

  /** Writes as the object's fields allow. If they no longer fit, it describes them again and repeats, once. */
  async write<T>(object: ObjectName, write: (described: Description) => Promise<T>): Promise<T> {
    const described = await this.describe(object);
    try {
      return await write(described);
    } catch (error) {
      if (!hasCode(error, ...MISFITS)) throw error;
      this.kept(object).discard(described);
      return write(await this.describe(object));
    }
  }

  /** Asks for every field, so an org that has them all costs no describe. One that refuses is asked for fewer. */
  async read<T, R, O extends ObjectName>(
    from: View<R, O>,
    read: (fitted: View<R, O>) => Promise<T>,
  ): Promise<T> {
    const attempt = (): Promise<T> => read(narrowed(from, (object, field) => !this.lacks(object, field)));
    try {
      return await attempt();
    } catch (error) {
      const objects = hasCode(error, 'INVALID_FIELD') ? objectsWithOptionalFields(from) : [];
      if (objects.length === 0) throw error;
      for (const object of objects)
        this.lacking.set(object, { described: await this.fetch(object), until: Date.now() + LEAVE_OUT_FOR });
      return attempt();
    }
  }

  private lacks(object: ObjectName, field: string): boolean {
    const known = this.lacking.get(object);
    return (
      !!known && Date.now() < known.until && isOptionalField(object, field) && !known.described.field(field)
    );
  }

  /** Kept for an hour, since nothing is refused when a field is only newly granted. */
  private kept(object: ObjectName): KeptValue<Description> {
    const kept = this.descriptions.get(object) ?? new KeptValue(() => this.fetch(object), HOUR);
    this.descriptions.set(object, kept);
    return kept;
  }
}
