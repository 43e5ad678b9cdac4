import { z } from 'zod';
import { fold } from './fold.ts';

/** What a schema takes, without the wrappers that make it optional or transform it. */
export interface Shape {
  keys?: Map<string, Shape>;
  item?: Shape;
  /** A listed word or a number, as opposed to text. */
  isExact?: boolean;
}

const merge = (shapes: Shape[]): Shape => {
  const keys = shapes.flatMap((shape) => [...(shape.keys ?? [])]);
  return keys.length > 0 ? { keys: new Map(keys) } : { isExact: shapes.every(({ isExact }) => isExact) };
};

function read(schema: z.core.$ZodType): Shape {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ('innerType' in def) return read(def.innerType);
  switch (def.type) {
    case 'pipe':
      return read(def.in instanceof z.ZodTransform ? def.out : def.in);
    case 'object':
      return { keys: new Map(Object.entries(def.shape).map(([key, field]) => [key, read(field)])) };
    case 'array':
      return { item: read(def.element) };
    case 'union':
      return merge(def.options.map(read));
    default:
      return { isExact: ['enum', 'literal', 'number'].includes(def.type) };
  }
}

const SHAPES = new WeakMap<z.ZodType, Shape>();

export function shapeOf(schema: z.ZodType): Shape {
  const shape = SHAPES.get(schema) ?? read(schema);
  SHAPES.set(schema, shape);
  return shape;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Folds each listed word and number. Text is left to its own field, which knows what may be folded. */
export function foldExact({ keys, item, isExact }: Shape, value: unknown): unknown {
  if (isExact && typeof value === 'string') return fold(value);
  if (item && Array.isArray(value)) return value.map((each) => foldExact(item, each));
  if (!keys || !isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [key, foldExact(keys.get(key) ?? {}, field)]),
  );
}
