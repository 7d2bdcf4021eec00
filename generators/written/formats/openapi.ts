// `generate --from openapi.yaml`: for each operation, a success, a missing sign-in, an unknown id and an invalid body.
import path from 'node:path';
import { type Node, OpenApi, type Operation } from '../../../fixtures/api/openapi.js';
import { Misuse } from '../../../fixtures/common/usage.js';
import { type Check, type Step, UNIQUE } from '../../../src/page/scenario.js';
import { isSafeToTry, type Request } from '../../audits/endpoint-calls.js';
import { checkInWords } from '../../spec/words.js';
import { BrokenFile, type Flow, type FlowFormat } from '../flow.js';
import { exampleOf, flat, invalidBody, NoSample, sampleOf, serialized, unknownId } from './openapi-samples.js';

const TOKEN_VARIABLE = 'PROCTOR_API_TOKEN';
const MOST_FIELDS = 6;
const TYPES: Record<string, string> = {
  string: 'string',
  integer: 'number',
  number: 'number',
  boolean: 'boolean',
  array: 'array',
  object: 'object',
};

export const openApi: FlowFormat = {
  name: 'an OpenAPI document',
  fits: (text, file) =>
    !/\.(md|feature)$/i.test(file) && /^["']?(openapi|swagger)["']?\s*:|[{,]\s*"(openapi|swagger)"\s*:/m.test(text),
  read(text, file) {
    try {
      const api = new OpenApi(text, path.resolve(file));
      const lines = text.split('\n');
      const lineOf = ({ template }: Operation): number =>
        Math.max(
          lines.findIndex((line) => line.replace(/["']/g, '').includes(`${template}:`)),
          0,
        ) + 1;
      return api.operations.flatMap((operation) => new OperationCases(api, operation, lineOf(operation)).flows());
    } catch (error) {
      // A part of the wrong kind, such as a list of parameters that is no list.
      if (!(error instanceof TypeError)) throw error;
      const cause =
        error instanceof Misuse ? error.message : `a part of it is not as OpenAPI has it (${error.message})`;
      throw new BrokenFile(Number(/at line (\d+)/.exec(cause)?.[1] ?? 1), cause);
    }
  },
};

class OperationCases {
  private readonly name: string;
  private readonly statuses: number[];
  private readonly body: Node | undefined;
  private readonly ids: Node[];
  /** How credentials travel, where it is not in the cookies of the project's sign-in. */
  private readonly token: Request['token'];

  constructor(
    private readonly api: OpenApi,
    private readonly operation: Operation,
    private readonly line: number,
  ) {
    const { method, path: address, definition, parameters, isSecured } = operation;
    const { document } = api;
    this.name = `${method} ${address}`;
    this.statuses = Object.keys(definition.responses ?? {})
      .map(Number)
      .filter(Boolean);
    this.body = api.resolve(definition.requestBody) ?? parameters.find((one) => one.in === 'body');
    this.ids = [...address.matchAll(/\{([^}]*)\}/g)].map(
      ([, name]) => parameters.find((one) => one.in === 'path' && one.name === name) ?? { name },
    );
    const known = document.components?.securitySchemes ?? document.securityDefinitions ?? {};
    const schemes: Node[] = isSecured
      ? (definition.security ?? document.security)
          .flatMap(Object.keys)
          .map((key: string) => api.resolve(known[key]) ?? {})
      : [];
    const [scheme] = schemes.some((one) => one.in === 'cookie') ? [] : schemes;
    const prefix =
      scheme?.type === 'apiKey' ? '' : /basic/i.test(scheme?.scheme ?? scheme?.type) ? 'Basic ' : 'Bearer ';
    this.token = scheme && {
      header: scheme.type === 'apiKey' ? String(scheme.name) : 'Authorization',
      prefix,
      variable: TOKEN_VARIABLE,
      ...(scheme.in === 'query' && { isInQuery: true }),
    };
  }

  flows(): Flow[] {
    const { method, isSecured } = this.operation;
    const last = this.ids.at(-1);
    const unknown = last && unknownId(this.api, last);
    const invalid = invalidBody(this.api, this.api.jsonSchemaOf(this.body));
    const either = (...statuses: number[]): Check[] => {
      const listed = statuses.filter((status) => this.statuses.includes(status));
      return [{ is: 'status', value: listed.length > 0 ? listed : statuses }];
    };
    // A PUT may create what it does not find, and a DELETE may be content that it is gone.
    const tellsUnknown = unknown && (this.statuses.includes(404) || method === 'GET');
    return [
      this.flow(
        'succeeds',
        'Send a valid request',
        () => this.request(),
        this.successChecks(),
        method === 'DELETE' ? 'it would delete the record that its example names' : undefined,
      ),
      ...(isSecured
        ? [
            this.flow(
              'refuses a missing sign-in',
              'Send it without credentials',
              () => this.asNobody(unknown),
              either(401, 403),
              undefined,
              true,
            ),
          ]
        : []),
      ...(tellsUnknown
        ? [
            this.flow(
              `does not find an unknown ${last.name}`,
              `Ask for the ${last.name} ${unknown}`,
              () => this.request(unknown),
              either(404),
            ),
          ]
        : []),
      ...(invalid
        ? [
            this.flow(
              'refuses an invalid body',
              `Send a body ${invalid.how}`,
              () => this.request(undefined, invalid.json),
              either(400, 422),
            ),
          ]
        : []),
    ];
  }

  private flow(
    ending: string,
    text: string,
    make: () => Request,
    checks: Check[],
    held?: string,
    isGuest = false,
  ): Flow {
    const { line, operation, token } = this;
    const { method, definition, isSecured } = operation;
    const flow: Flow = {
      title: `${this.name} ${ending}`,
      line,
      steps: [],
      auth: isSecured && !isGuest && !token ? 'required' : 'none',
    };
    const skipped =
      (definition.deprecated && 'deprecated') ||
      held ||
      (method !== 'GET' && !isSafeToTry(operation) && 'by its name, it does what cannot be undone') ||
      (token && !isGuest && !process.env[TOKEN_VARIABLE] && `it needs credentials: set ${TOKEN_VARIABLE}`);
    if (skipped) return { ...flow, skipped };
    try {
      const expectations = checks.map((check): Step => ({ do: 'expect', check }));
      const steps = [
        { text, line, ready: [make()] },
        {
          text: `It ${checkInWords(checks[0] as Check)}${checks.length > 1 ? ', with the fields that are required' : ''}`,
          line,
          ready: expectations,
        },
      ];
      return { ...flow, steps };
    } catch (error) {
      if (!(error instanceof NoSample)) throw error;
      return { ...flow, skipped: `it needs an example of ${error.message} in the document` };
    }
  }

  /** If the app does let it in, it must find nothing to change. */
  private asNobody(unknown: string | undefined): Request {
    const { method } = this.operation;
    if (this.ids.length > 0 && !unknown && method !== 'GET') throw new NoSample('an id that names nothing');
    let request: Request;
    try {
      request = this.request(method === 'GET' ? undefined : unknown);
    } catch (error) {
      if (!(error instanceof NoSample)) throw error;
      request = this.request(unknown, this.body && {});
    }
    // An empty header takes the place of one that the Playwright config adds to every request.
    return {
      ...request,
      token: undefined,
      headers: this.token && !this.token.isInQuery ? { ...request.headers, [this.token.header]: '' } : request.headers,
    };
  }

  private request(lastId?: string, json?: unknown): Request {
    const { api, operation, ids } = this;
    const pairsFor = (parameter: Node): [string, string][] => {
      const schema = flat(api, parameter.schema ?? parameter);
      const value = exampleOf(api, parameter) ?? schema.default ?? schema.enum?.[0];
      if (value === undefined && parameter.in !== 'query') throw new NoSample(parameter.name);
      const pairs = serialized(parameter, value ?? sampleOf(api, schema, parameter.name));
      return pairs.map(([name, text]) => [name, text.replaceAll(UNIQUE, 'proctor')]);
    };
    const required = (place: string): [string, string][] =>
      operation.parameters.filter((one) => one.in === place && one.required).flatMap(pairsFor);
    const values = ids.map((id) => (id === ids.at(-1) && lastId) || pairsFor(id)[0]?.[1]);
    const address = encodeURI(operation.path.replace(/\{[^}]*\}/g, '\0')).replace(/%00/g, () =>
      encodeURIComponent(values.shift() ?? ''),
    );
    const [query, headers] = [String(new URLSearchParams(required('query'))), required('header')];
    return {
      do: 'request',
      method: operation.method,
      // Two slashes would name another host.
      path: address.replace(/^\/+/, '/') + (query && `?${query}`),
      headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
      token: this.token,
      json: json ?? this.validBody(),
    };
  }

  private validBody(): unknown {
    const { api, body } = this;
    const media =
      Object.entries<Node>(body?.content ?? {}).find(([type]) => /json|\*/.test(type))?.[1] ?? (body?.schema && body);
    if (!media && (body?.required || this.operation.parameters.some((one) => one.in === 'formData')))
      throw new NoSample('a JSON body');
    const json = media && (exampleOf(api, media) ?? sampleOf(api, media.schema, 'the body'));
    if (!this.statuses.includes(409) || typeof json !== 'object' || !json || Array.isArray(json)) return json;
    // The app refuses a second record of the same name, and a test runs more than once.
    const fresh = ([key, value]: [string, unknown]): unknown =>
      typeof value === 'string' && /^(e-?mail|user_?name|login|slug|name|title)$/i.test(key) && !value.includes(UNIQUE)
        ? UNIQUE + (/@.*/.exec(value)?.[0] ?? '')
        : value;
    return Object.fromEntries(Object.entries(json).map((entry) => [entry[0], fresh(entry)]));
  }

  private successChecks(): Check[] {
    const { api } = this;
    const good = this.statuses.filter((status) => status < 400);
    const [first] = good;
    const hasRange = Object.keys(this.operation.definition.responses ?? {}).some((key) => /^2xx$/i.test(key));
    const isOneAnswer = good.length + Number(hasRange) === 1;
    const schema = flat(api, isOneAnswer ? api.jsonSchemaOf(api.responseOf(this.operation, first ?? 200)) : undefined);
    const typed = (keys: string[], one: Node): Check =>
      TYPES[one.type] && !one.isNullable
        ? { is: 'json', path: keys, test: 'type', value: TYPES[one.type] }
        : { is: 'json', path: keys, test: 'present' };
    const fields: Check[] = schema.required
      .filter((key: string) => !flat(api, schema.properties[key]).writeOnly)
      .map((key: string) => typed([key], flat(api, schema.properties[key])));
    return [
      { is: 'status', value: first && !hasRange ? good : [...new Set([...good, 200, 201, 202, 204])] },
      ...(schema.type === 'array' ? [typed([], schema)] : fields.slice(0, MOST_FIELDS)),
    ];
  }
}
