// Values for an OpenAPI document's parameters and bodies: its own examples, or else the least that a schema allows.
import type { Node, OpenApi } from '../../../fixtures/api/openapi.js';
import { UNIQUE, UNIQUE_LENGTH } from '../../../src/page/scenario.js';
import { UNKNOWN_ID } from '../../audits/endpoint-calls.js';

const DEEPEST = 6;
const NO_UUID = '00000000-0000-4000-8000-000000000000';
const FORMATS: Record<string, string> = {
  email: `${UNIQUE}@example.com`,
  date: '2030-01-15',
  'date-time': '2030-01-15T12:00:00Z',
  time: '12:00:00Z',
  uri: 'https://example.com',
  url: 'https://example.com',
  uuid: NO_UUID,
};

/** The document says too little to make up a value that the app must accept. */
export class NoSample extends Error {}

/** With its reference followed and its `allOf` merged. */
export function flat(api: OpenApi, given: Node | undefined, depth = 0): Node {
  const { allOf = [], ...own } = api.resolve(given) ?? {};
  const parts: Node[] = [...(depth < DEEPEST ? allOf : []).map((one: Node) => flat(api, one, depth + 1)), own];
  const schema = Object.assign({}, ...parts);
  const type = [schema.type].flat().find((one) => one !== 'null');
  return {
    ...schema,
    type: type ?? (parts.some(({ properties }) => properties) ? 'object' : undefined),
    isNullable: Boolean(schema.nullable ?? schema['x-nullable']) || [schema.type].flat().includes('null'),
    properties: Object.assign({}, ...parts.map(({ properties }) => properties)),
    required: parts.flatMap(({ required }) => (Array.isArray(required) ? required : [])),
  };
}

/** `holder` is a parameter, a media type or a schema. */
export function exampleOf(api: OpenApi, holder: Node | undefined): unknown {
  const { example, examples, 'x-example': other } = holder ?? {};
  const listed = Array.isArray(examples) ? examples[0] : api.resolve(Object.values<Node>(examples ?? {})[0])?.value;
  return example ?? listed ?? other ?? (holder?.schema ? exampleOf(api, flat(api, holder.schema)) : undefined);
}

export function sampleOf(api: OpenApi, given: Node | undefined, name: string, depth = 0): unknown {
  const schema = flat(api, given);
  const stated = exampleOf(api, schema) ?? schema.const ?? schema.default ?? schema.enum?.[0];
  if (stated !== undefined) return stated;
  // A made-up id names no record, and a made-up password signs nobody in.
  if (depth > DEEPEST || schema.pattern || /(^id|Id|_id|Ids|_ids)$|password|token/.test(name)) throw new NoSample(name);
  const [choice] = schema.oneOf ?? schema.anyOf ?? [];
  if (choice && schema.required.length === 0) return sampleOf(api, choice, name, depth + 1);
  if (schema.type === 'boolean') return true;
  if (schema.type === 'integer' || schema.type === 'number') {
    const { minimum, exclusiveMinimum: above, maximum = Infinity, exclusiveMaximum: below, multipleOf = 1 } = schema;
    const [low, high] = [
      typeof above === 'number' ? above : (minimum ?? -Infinity),
      typeof below === 'number' ? below : maximum,
    ];
    const isOpen = (limit: unknown): boolean => limit === true || typeof limit === 'number';
    const fits = (one: number): boolean =>
      Number.isFinite(one) && (isOpen(above) ? one > low : one >= low) && (isOpen(below) ? one < high : one <= high);
    const near = [Number.isFinite(low) ? low : 1, high]
      .map((limit) => Math.ceil(limit / multipleOf))
      .flatMap((steps) => [steps, steps + 1, steps - 1]);
    const value = [
      ...near.map((steps) => steps * multipleOf),
      ...(schema.type === 'number' ? [(low + high) / 2] : []),
    ].find(fits);
    if (value === undefined) throw new NoSample(name);
    return value;
  }
  if (schema.type === 'array')
    return Array.from({ length: Math.min(schema.minItems ?? 1, 20) }, () =>
      sampleOf(api, schema.items, name, depth + 1),
    );
  if (schema.type === 'object') {
    const needed: string[] = schema.required.filter((key: string) => !flat(api, schema.properties[key]).readOnly);
    return Object.fromEntries(needed.map((key) => [key, sampleOf(api, schema.properties[key], key, depth + 1)]));
  }
  const { minLength = 1, maxLength = Infinity } = schema;
  const plain =
    maxLength < UNIQUE_LENGTH
      ? 'x'.repeat(minLength || 1)
      : UNIQUE + 'x'.repeat(Math.min(Math.max(minLength - UNIQUE_LENGTH, 0), 1000));
  return FORMATS[schema.format ?? name.toLowerCase()] ?? plain;
}

/** An id that is well formed and names nothing. Undefined where the schema leaves no room for one. */
export function unknownId(api: OpenApi, parameter: Node): string | undefined {
  const {
    type,
    format,
    pattern,
    enum: choices,
    maximum,
    maxLength,
    minLength,
  } = flat(api, parameter.schema ?? parameter);
  const example = String(exampleOf(api, parameter));
  if (format === 'uuid' || /^[\da-f-]{36}$/i.test(example)) return NO_UUID;
  if (/^[\da-f]{24}$/i.test(example)) return '0'.repeat(24);
  if (pattern || choices || maxLength || minLength > 9 || maximum < Number(UNKNOWN_ID) || (format && type === 'string'))
    return undefined;
  return UNKNOWN_ID;
}

/** A body that breaks the schema in the plainest way, with the words for how. */
export function invalidBody(api: OpenApi, given: Node | undefined): { json: unknown; how: string } | undefined {
  const { required, properties } = flat(api, given);
  const needed = required.find(
    (key: string) => !flat(api, properties[key]).readOnly && flat(api, properties[key]).default === undefined,
  );
  if (needed) return { json: {}, how: `without ${needed}` };
  const typed = Object.keys(properties).find(
    (key) => /^(integer|number|boolean)$/.test(flat(api, properties[key]).type) && !flat(api, properties[key]).readOnly,
  );
  return typed ? { json: { [typed]: 'not valid' }, how: `with text for ${typed}` } : undefined;
}

/** A parameter's value as its `style` and `explode` write it: one pair, or for an exploded query several. */
export function serialized(parameter: Node, value: unknown): [name: string, text: string][] {
  const {
    name,
    collectionFormat,
    style = collectionFormat ?? (parameter.type === 'array' ? 'csv' : 'form'),
  } = parameter;
  if (parameter.content) return [[name, JSON.stringify(value)]];
  if (typeof value !== 'object' || value === null) return [[name, String(value)]];
  const explodes = parameter.explode ?? (parameter.in === 'query' && /^(form|multi)$/.test(style));
  const entries = Object.entries(value).map(([key, one]): [string, string] => [
    Array.isArray(value) ? name : key,
    String(one),
  ]);
  if (style === 'deepObject') return entries.map(([key, text]) => [`${name}[${key}]`, text]);
  if (explodes && parameter.in === 'query') return entries;
  const parts = Array.isArray(value) ? value : explodes ? entries.map((entry) => entry.join('=')) : entries.flat();
  return [[name, parts.join(/^(space|ssv)/.test(style) ? ' ' : /^pipe/.test(style) ? '|' : ',')]];
}
