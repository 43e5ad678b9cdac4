import { z } from 'zod';
import { EXAMPLES } from './examples.ts';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export const fieldsOf = (schema: JsonSchema): [string, JsonSchema][] =>
  Object.entries(schema.properties ?? {}) as [string, JsonSchema][];

/** The dialect of OpenAPI 3.1 is zod's default, so no schema needs to name it. */
const inline = (schema: JsonSchema): JsonSchema => ({ ...schema, $schema: undefined });

/** Zod restates a format as a long pattern, and gives every integer JavaScript's own bounds. */
function dropNoise({ jsonSchema }: { jsonSchema: JsonSchema }): void {
  if (jsonSchema.format) delete jsonSchema.pattern;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}

/** The schemas that have an `id`, by that name. */
export type NamedSchemas = Record<string, JsonSchema>;

/** What a caller gets. Each named schema in it goes to `named`, and a reference takes its place. */
export function replySchema(schema: z.ZodType, named: NamedSchemas): JsonSchema {
  const converted = JSON.stringify(z.toJSONSchema(schema, { unrepresentable: 'any', override: dropNoise }));
  const { $defs, ...rest } = JSON.parse(
    converted.replaceAll('"#/$defs/', '"#/components/schemas/'),
  ) as JsonSchema;
  Object.assign(named, $defs);
  return inline(rest);
}

/** What `optional` in domain/input/fold.ts makes: a field that also takes what an untouched form sends. */
function takesBlanks(schema: z.core.$ZodType): boolean {
  if (schema instanceof z.ZodPipe) return takesBlanks(schema.def.in);
  const inner = schema instanceof z.ZodOptional ? schema.def.innerType : undefined;
  return inner instanceof z.ZodPipe && inner.def.in instanceof z.ZodTransform;
}

/** What a caller may send, before it is normalised. */
export function inputSchema(schema: z.ZodType): JsonSchema {
  const converted = z.toJSONSchema(schema, {
    io: 'input',
    override({ zodSchema, jsonSchema: { properties } }) {
      if (!(zodSchema instanceof z.ZodObject) || !properties) return;
      for (const [name, field] of Object.entries<z.core.$ZodType>(zodSchema.shape)) {
        const plain = properties[name] as JsonSchema;
        const described = takesBlanks(field) ? { anyOf: [plain, { enum: [null, ''] }] } : plain;
        // Fields of one name differ between routes, so an example is shown only where it is valid.
        const fits = name in EXAMPLES && z.safeParse(field, EXAMPLES[name]).success;
        properties[name] = fits ? { ...described, examples: [EXAMPLES[name]] } : described;
      }
    },
  });
  return inline(converted);
}

/** Optional only where a prefill, or another field, can stand in for them. */
const USUALLY_NEEDED = ['firstName', 'lastName', 'phone', 'address', 'skus'];

/** A value that passes validation: the required fields, or the first field if none is required. */
export function exampleOf(schema: JsonSchema): unknown {
  const given = schema.examples?.[0] ?? schema.const ?? schema.enum?.[0];
  if (given !== undefined) return given;
  const [first, second] = schema.oneOf ?? schema.anyOf ?? [];
  if (first?.type === 'string' && second?.enum?.includes(null)) return null;
  if (first) return exampleOf(first);
  if (schema.type === 'boolean') return true;
  if (schema.type === 'integer') return schema.minimum ?? 1;
  if (schema.type !== 'object') return 'text';
  const fields = fieldsOf(schema);
  const required = fields.filter(([name]) => [...(schema.required ?? []), ...USUALLY_NEEDED].includes(name));
  const shown = required.length > 0 ? required : fields.slice(0, 1);
  return Object.fromEntries(shown.map(([name, field]) => [name, exampleOf(field)]));
}
