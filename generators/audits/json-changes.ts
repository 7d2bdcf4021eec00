// How two answers of one endpoint differ, field by field, and the checks that tell them apart.
import { fieldName } from '../../fixtures/api/answer.js';
import type { Check } from '../../src/page/scenario.js';

const LIMITS = { depth: 6, elements: 20, fields: 400 };
/** A key that is an id or a date is data, and no part of the shape. */
const IS_DATA = /^\d|^[\w-]*\d[\w-]*\d[\w-]*\d[\w-]*$|[\s@]/;

export interface JsonField {
  /** `items[].price` */
  name: string;
  /** Where it first has a value. */
  path: (string | number)[];
  value: unknown;
  /** Its types, null aside. */
  types: string[];
  /** The name of the object that holds it. */
  parent?: string;
  /** In how many places it was seen, null or not. */
  seen: number;
}

export type JsonFields = Map<string, JsonField>;

export function fieldsOf(json: unknown): JsonFields {
  const fields: JsonFields = new Map();
  const visit = (value: unknown, path: JsonField['path'], parent?: string): void => {
    const name = fieldName(path).replace(/\[\d+\]/g, '[]');
    const type = Array.isArray(value) ? 'array' : typeof value;
    const field = fields.get(name) ?? { name, path, value, types: [], parent, seen: 0 };
    if (fields.size >= LIMITS.fields) return;
    fields.set(name, field);
    field.seen++;
    if (value === null) return;
    if (field.types.length === 0) Object.assign(field, { path, value });
    if (!field.types.includes(type)) field.types.push(type);
    if (typeof value !== 'object' || path.length >= LIMITS.depth) return;
    if (Array.isArray(value))
      for (const [index, one] of value.slice(0, LIMITS.elements).entries()) visit(one, [...path, index]);
    else for (const [key, one] of Object.entries(value)) if (!IS_DATA.test(key)) visit(one, [...path, key], name);
  };
  if (json !== undefined) visit(json, []);
  return fields;
}

export interface FieldChange {
  was?: JsonField;
  now?: JsonField;
  words: string;
}

/** Whether each of the objects that could hold it does. A field that only some have is optional, and may be absent. */
function isAlways(field: JsonField, all: JsonFields): boolean {
  return field.parent !== undefined && field.seen === all.get(field.parent)?.seen;
}

/** Fields that `from` always has, and whose object `to` has without them. */
function lacking(from: JsonFields, to: JsonFields): JsonField[] {
  if (to.size >= LIMITS.fields) return [];
  return [...from.values()].filter(
    (field) => !to.has(field.name) && isAlways(field, from) && to.get(field.parent ?? '')?.types.includes('object'),
  );
}

/** What a client that was written against the base would trip over. Empty lists and nulls say nothing. */
export function breakingChanges(base: JsonFields, head: JsonFields): FieldChange[] {
  const retyped = [...base.values()].flatMap((was) => {
    const now = head.get(was.name);
    const isOther =
      now && was.types.length > 0 && now.types.length > 0 && !now.types.some((type) => was.types.includes(type));
    return isOther
      ? [{ was, now, words: `${was.name} was ${was.types.join(' or ')} and is ${now.types.join(' or ')}` }]
      : [];
  });
  return [...lacking(base, head).map((was) => ({ was, words: `${was.name} is gone` })), ...retyped];
}

export function newFields(base: JsonFields, head: JsonFields): FieldChange[] {
  return lacking(head, base).map((now) => ({ now, words: `${now.name} is new` }));
}

export function typeCheck({ path, types: [type] }: JsonField): Check {
  return { is: 'json', path, test: type ? 'type' : 'present', value: type };
}
