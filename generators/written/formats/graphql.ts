// `generate --from schema.graphql`: a request for each query, and one that lacks a required argument.
import type { GraphQLArgument, GraphQLField, GraphQLSchema } from 'graphql';
import { messageOf } from '../../../src/core/system/errors.js';
import type { Check } from '../../../src/page/scenario.js';
import { BrokenFile, type Flow, type FlowFormat } from '../flow.js';

type GraphQlLibrary = typeof import('graphql');
type GraphQlField = GraphQLField<unknown, unknown>;

const MOST_FIELDS = 6;
const SAMPLES: Record<string, string> = { Int: '1', Float: '1', Boolean: 'true' };

export const graphQl: FlowFormat = {
  name: 'a GraphQL schema',
  fits: (text, file) => /\.(graphqls?|gql)$/i.test(file) || (/\.json$/i.test(file) && text.includes('"__schema"')),
  async read(text, file) {
    const library = await import('graphql');
    const schema = schemaOf(library, text, file);
    const url = /^\s*#\s*url:\s*(\/[^/\\\s]\S*)/im.exec(text)?.[1] ?? '/graphql';
    const auth = /^\s*#\s*auth:\s*required\b/im.test(text) ? 'required' : 'none';
    const lineOf = ({ astNode }: GraphQlField): number => astNode?.loc?.startToken.line ?? 1;
    const flow = (field: GraphQlField, ending: string, query: string, claim: string, checks: Check[]): Flow => ({
      title: `query ${field.name} ${ending}`,
      line: lineOf(field),
      auth,
      steps: [
        {
          text: `Send ${query}`,
          line: lineOf(field),
          ready: [{ do: 'request', method: 'POST', path: url, json: { query } }],
        },
        { text: claim, line: lineOf(field), ready: checks.map((check) => ({ do: 'expect', check })) },
      ],
    });
    const skipped = (field: GraphQlField, title: string, why: string): Flow => ({
      title,
      line: lineOf(field),
      steps: [],
      skipped: why,
    });

    const queries = Object.values(schema.getQueryType()?.getFields() ?? {}).flatMap((field) => {
      const { name, args, type, deprecationReason } = field;
      if (deprecationReason) return skipped(field, `query ${name} succeeds`, 'deprecated');
      const required = args.filter(library.isRequiredArgument);
      const unknown = required.find((one) => sampleOf(library, one) === undefined);
      const given = required.map((one) => `${one.name}: ${sampleOf(library, one)}`).join(', ');
      const selection = selectionOf(library, field);
      const isList = library.isNonNullType(type) && library.isListType(type.ofType);
      return [
        unknown
          ? skipped(
              field,
              `query ${name} succeeds`,
              `it needs a value for ${unknown.name}. Write "Example: …" in that argument's description`,
            )
          : flow(field, 'succeeds', `{ ${name}${given && `(${given})`}${selection} }`, 'It gives data and no errors', [
              { is: 'status', value: [200] },
              { is: 'json', path: ['errors'], test: 'missing' },
              isList
                ? { is: 'json', path: ['data', name], test: 'type', value: 'array' }
                : { is: 'json', path: ['data', name], test: 'present' },
            ]),
        ...required.slice(0, 1).map((one) =>
          flow(field, `refuses a missing ${one.name}`, `{ ${name}${selection} }`, 'It gives an error', [
            { is: 'status', value: [200, 400, 422] },
            { is: 'json', path: ['errors', 0, 'message'], test: 'includes', value: one.name },
          ]),
        ),
      ];
    });
    const mutations = Object.values(schema.getMutationType()?.getFields() ?? {});
    return [
      ...queries,
      ...mutations.map((field) => skipped(field, `mutation ${field.name}`, 'a schema does not say what it changes')),
    ];
  },
};

function schemaOf(
  { buildSchema, buildClientSchema, GraphQLError }: GraphQlLibrary,
  text: string,
  file: string,
): GraphQLSchema {
  try {
    if (!/\.json$/i.test(file)) return buildSchema(text, { assumeValidSDL: true });
    const json = JSON.parse(text);
    return buildClientSchema(json.data ?? json);
  } catch (error) {
    const line = error instanceof GraphQLError ? error.locations?.[0]?.line : undefined;
    throw new BrokenFile(line ?? 1, `this is no GraphQL schema (${messageOf(error).replace(/\.$/, '')})`);
  }
}

/** As GraphQL spells it. Only the schema's author knows an id or a text that names something. */
function sampleOf(library: GraphQlLibrary, { name, type, description }: GraphQLArgument): string | undefined {
  const named = library.getNamedType(type);
  const example = /\bexample:\s*"?([^"\n]+)/i.exec(description ?? '')?.[1]?.trim();
  if (example && /^(String|ID)$/.test(named.name)) return JSON.stringify(example);
  if (example && /^[\w.-]+$/.test(example)) return example;
  return library.isEnumType(named) ? named.getValues()[0]?.name : /id$/i.test(name) ? undefined : SAMPLES[named.name];
}

/** Its plain fields, the required ones first. */
function selectionOf(library: GraphQlLibrary, { type }: GraphQlField): string {
  const named = library.getNamedType(type);
  if (library.isLeafType(named)) return '';
  const plain = Object.values(library.isObjectType(named) || library.isInterfaceType(named) ? named.getFields() : {})
    .filter(
      (one) =>
        library.isLeafType(library.getNamedType(one.type)) &&
        !one.args.some(library.isRequiredArgument) &&
        !one.deprecationReason,
    )
    .sort((a, b) => Number(library.isNonNullType(b.type)) - Number(library.isNonNullType(a.type)));
  return ` { ${
    plain
      .slice(0, MOST_FIELDS)
      .map(({ name }) => name)
      .join(' ') || '__typename'
  } }`;
}
