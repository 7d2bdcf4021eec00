import type { StepAction } from '../intent.js';
import { ofEach } from '../lists.js';
import { isName } from '../names.js';
import { hasQuote, isQuote, Q } from '../quotes.js';
import { SentenceParts, type SentenceRule, valueFrom } from '../rules.js';
import { describesAValue } from '../values.js';
import { fieldIn, fill, fillPairs, fillSamples, sampleOf } from './fills.js';
import {
  actOn,
  FIELD_WORDS,
  INTO,
  isFieldName,
  isOnThePage,
  NEEDS_THE_AUTHOR,
  optionalTarget,
  SELECT,
  TYPE,
} from './shared.js';

const DATA = '(?:data|details|values|information|inputs?)';
function upload(parts: SentenceParts): StepAction | undefined {
  const [file, where] = [parts.text('file'), optionalTarget(parts)];
  const sample = /^(?:an? )?(?:valid |test |sample )?(?:(?:image|photo|picture)(?: file)?|file|document)$/i.exec(file);
  // "The file" is one that an earlier line has chosen.
  if (sample && /^\w+ the /i.test(parts.phrase)) return undefined;
  if (sample)
    return (
      where && {
        do: 'upload',
        ...where,
        file: /\b(?:image|photo|picture)\b/i.test(parts.phrase.replace(parts.raw.target ?? '', ''))
          ? 'sample.png'
          : 'sample.txt',
      }
    );
  return /\.\w{1,5}$/.test(file) && (isQuote(parts.raw.file ?? '') || !file.includes(' '))
    ? where && { do: 'upload', ...where, file }
    : undefined;
}

export const FIELDS: SentenceRule<StepAction>[] = [
  [
    '(?:upload|attach)(?: the| an?(?= (?:file|image) (?!to|in|as)))?(?: file| image)?(?: named| called)? <file>(?:(?<=[\\ue100-\\ue1ff]) file)?(?: (?:to|in|into|as|using|with|via) <target>)?',
    upload,
  ],
  [`${SELECT}(?: the)? file <file>(?: (?:for|in) <target>)?`, upload],
  [`${SELECT}(?: the)? "file" file`, upload],
  [
    '(?:clear|empty(?= the )|erase)(?: out)?(?:(?: the)? (?:text|value|contents?) (?:in|of|from))? <target>',
    (parts) =>
      !/\b(cache|cookies|\w*storage|session|data|cart|filters?)$|^(all|items)\b/i.test(parts.raw.target ?? '') &&
      fill(parts, { text: '' }),
  ],
  ['leave (?:(?:all|both|the|required|mandatory|form|input) )+fields (?:empty|blank)', () => ({ do: 'settle' })],
  ['leave <target> unchecked', actOn('uncheck')],
  [
    `${TYPE} (?:an? )?(?:empty|blank) <target>`,
    (parts) => isFieldName(parts.word('target')) && fill(parts, { text: '' }),
  ],
  ['leave <target> (?:empty|blank)', (parts) => fill(parts, { text: '' })],
  [
    '(?:leave|clear) (?<fields>.+?)(?:(?: all| both)? (?:empty|blank))?',
    (parts) => {
      const fills = ofEach(parts.raw.fields ?? '')?.map((target) =>
        fill(new SentenceParts({ target }, parts.quotes), { text: '' }),
      );
      return fills?.every(Boolean) && (fills as StepAction[]);
    },
  ],
  [
    `(?:${TYPE}|complete)(?: the)?(?: [\\w-]+){0,2} (?:form|details|information|credentials|fields)(?: with:?|:) <pairs>`,
    fillPairs,
  ],
  [
    `${TYPE}(?: valid| invalid| the| my)? credentials(?: as|:)? (?<user>${Q}|[^\\s/]+)(?: ?/ ?| and (?=${Q}$))(?<password>\\S+)`,
    (parts) =>
      fillPairs(
        new SentenceParts({ pairs: `username: ${parts.raw.user}, password: ${parts.raw.password}` }, parts.quotes),
      ),
  ],
  [
    `(?:${TYPE}|complete)(?: all)?(?: the| my)?(?<about>(?: [\\w-]+){0,2}) (?:form(?: fields)?|fields|details|information)(?: with (?:valid |correct |test |the required )?${DATA}| correctly)?(?: (?:in|on) (?:the )?(?:[\\w-]+ ){0,3}(?:page|form))?`,
    (parts) =>
      !NEEDS_THE_AUTHOR.test(parts.word('about')) &&
      !/invalid|other|remaining|below|partial|incomplete|some|optional|login|card|payment|\bthe\b/.test(
        parts.word('about'),
      ) && {
        do: 'fill-form',
      },
  ],
  [
    `submit (?:the(?: [\\w-]+){0,2} form with valid|valid(?: [\\w-]+){0,2}) ${DATA}`,
    () => [{ do: 'fill-form' }, { do: 'submit' }],
  ],
  [
    'submit(?: the)?(?: (?!empty|blank)[\\w-]+){0,2} form|submit(?: it|(?: the| my)? (?:search|comment|login|registration))?',
    () => ({ do: 'submit' }),
  ],
  [
    'submit (?<quality>valid|invalid) (?<fields>credentials)',
    (parts) => [...(fillSamples(parts) ?? []), { do: 'submit' }],
  ],
  [
    'submit (?<entries>.+ and .+)',
    ({ raw, read }) => {
      const fills = read(`enter ${raw.entries}`);
      return fills?.every((one) => one.do === 'fill' && one.target) && [...fills, { do: 'submit' }];
    },
  ],
  ['submit(?: the| an)? (?:empty|blank) form', () => ({ do: 'submit' })],
  [
    '(?:submit|send(?= the form$))(?: the| my| his| her| their)? (?<what>[a-z]+(?: [a-z]+)?)',
    (parts) => isOnThePage(parts) && { do: 'submit' },
  ],
  [
    '(?:search(?: for)?|look up(?= .$)) <value>(?: (?:in|on|using) (?:the )?(?:search ?(?:bar|box|field|input)|home ?page))?',
    (parts) => {
      const value = parts.value('value');
      return value && 'text' in value && { do: 'search', value: value.text };
    },
  ],
  [
    'search(?: for| by| with| using)?(?: the| an?)? [a-z]+(?: term| name)?(?: named| called)?:? "value"(?: in (?:the )?search ?(?:bar|box|field))?',
    (parts) => ({ do: 'search', value: parts.text('value') }),
  ],
  [
    'search(?: for)?(?: the| an?)? "value" (?:product|item|book|keyword|term|location|city|movie|user)',
    (parts) => ({ do: 'search', value: parts.text('value') }),
  ],
  [
    `${TYPE} "first" as "second"`,
    ({ raw: { first = '', second = '' }, quotes }) => {
      const [isFirst, isSecond] = [first, second].map(
        (mark) => isFieldName(quotes.text(mark)) && !/[@\d]/.test(quotes.text(mark)),
      );
      return (
        isFirst !== isSecond &&
        fill(new SentenceParts(isFirst ? { target: first, value: second } : { target: second, value: first }, quotes))
      );
    },
  ],
  [`${TYPE}(?: the)?(?: text| value)? "value" ${INTO} <target>`, fill],
  [
    '(?:re-?enter|re-?type|confirm|repeat)(?: the| my)? password(?: as| with|:)? "value"',
    (parts) => fill(new SentenceParts({ target: 'confirm password', value: parts.raw.value }, parts.quotes)),
  ],
  ['set <target>: <value>', (parts) => parts.literal('value') !== undefined && fill(parts)],
  [
    '(?:set|add) "value" (?:to|in|into) <target>',
    (parts) => (parts.mention('target')?.or ?? parts.mention('target'))?.kind === 'field' && fill(parts),
  ],
  [`add (?:an? |the )?(?<target>notes?|comment|description|title)(?::|(?<=add note|description|title)) "value"`, fill],
  [
    `${TYPE} "first" and "second" ${INTO} (?<fields>.+ and .+)`,
    ({ raw, quotes }) => {
      const fields = ofEach(raw.fields ?? '') ?? raw.fields?.split(' and ') ?? [];
      const fills = fields.map((target, at) =>
        fill(new SentenceParts({ target, value: at ? raw.second : raw.first }, quotes)),
      );
      return fills.length === 2 && fills.every(Boolean) && (fills as StepAction[]);
    },
  ],
  [`${TYPE}:? (?!.*(?:form|details|information|credentials)(?: with|:) )<pairs>`, fillPairs],
  [
    `${TYPE}(?::|(?: all| the)?(?: required)? fields:| an?| the| my| his| her| their)?(?: (?<quality>valid|invalid|correct|registered))? <fields>`,
    fillSamples,
  ],
  ['(?:fill|populate|complete(?= .+ (?:field|input) ))(?: in| out)? <target> (?:with|as|:) ?<value>', fill],
  [
    `fill(?: in)? <field> with "value" (?<place>(?:within|in) .+)`,
    ({ raw, quotes }) => fill(new SentenceParts({ target: `${raw.field} ${raw.place}`, value: raw.value }, quotes)),
  ],
  ['(?:increase|decrease) <target> to (?<value>\\d+)', fill],
  [
    '(?:change|update|switch) <target> from (?<old>.+?) to <value>',
    (parts) => parts.literal('old') !== undefined && fill(parts),
  ],
  ['(?:set|change|update|modify|edit|replace)(?: the (?:value|text) (?:of|in))? <target> (?:to|with):? <value>', fill],
  ['set <target> as "value"', (parts) => !hasQuote(parts.raw.target ?? '') && fill(parts)],
  [`(?:in|into) <target>,? ${TYPE} <value>`, fill],
  // `Fill in "Title"` names a field.
  [`(?!fill)${TYPE}(?: the text| the value| text)?:? "value"`, fill],
  [
    `(?:${TYPE}|set(?= my )) <field>(?: as| with| of| with value| like| such as)?:? "value"(?: ${INTO} <target>)?`,
    (parts) => {
      const field = fieldIn(parts.raw.field ?? '');
      if (
        /^(?:add|click|select|press|choose|set) /.test(field) ||
        /(?:\b(?:at|on|for|in|to|from|by|using|via|details|credentials|information)|,)$/.test(field) ||
        (/ string$/.test(field) && !parts.raw.target) ||
        (hasQuote(field) && parts.raw.target)
      )
        return undefined;
      // In `enter email "a@b.c" for sign-up`, the last word is no field.
      if (
        parts.phrase.endsWith(` for ${parts.raw.target}`) &&
        !parts.mention('target')?.kind &&
        !hasQuote(parts.raw.target ?? '')
      )
        return undefined;
      // `Enter phone as "1" in the contact form`
      const place = parts.mention('target');
      if (
        /^(?:form|dialog|section)$/.test(place?.kind ?? '') &&
        place?.noun !== 'box' &&
        isName(field) &&
        !hasQuote(field)
      )
        return fill(
          new SentenceParts({ target: `${field} in ${parts.raw.target}`, value: parts.raw.value }, parts.quotes),
        );
      // `Type a title in the Title field "Ulysses"`
      const [, value = field, own] = /^(.+) in(?:to)? (.+ (?:field|input|box|textarea))$/.exec(field) ?? [];
      const isApart = (parts.raw.target ?? own) !== undefined;
      parts.raw.target ??= own ?? field;
      const filling = fill(parts);
      if (!isApart || filling?.do !== 'fill' || !filling.target) return filling;
      // In `type the city "Leeds" into the field`, only "city" tells which field.
      const { target } = filling;
      if (!target.name && /^(?:value|text|word|term|keyword)$/.test(value)) return filling;
      if (!target.name && !target.selector && (own || !isName(value))) return undefined;
      return {
        ...filling,
        target: target.name || target.selector ? { ...target, about: value } : { ...target, name: value },
      };
    },
  ],
  [
    `${TYPE} <value> (?<way>${INTO}) <target>`,
    (parts) => {
      // In "enter username as Admin", the field comes first.
      if (parts.word('way') === 'as' && isFieldName(parts.raw.value ?? '') && !isFieldName(parts.text('target')))
        return undefined;
      // "Enter email in the email field" gives no value.
      const isLabel =
        parts
          .text('target')
          .toLowerCase()
          .includes(parts.word('value').split(' ').at(-1) ?? '') &&
        /^[a-z -]+$/i.test(parts.raw.value ?? '') &&
        describesAValue(parts.raw.value ?? '') &&
        isFieldName(parts.word('value')) &&
        !/invalid/.test(parts.word('value'));
      return isLabel ? fill(parts, { sample: 'valid' }) : fill(parts);
    },
  ],
  [`${TYPE} <target>(?::| =| as| with) <value>`, (parts) => parts.literal('value') !== undefined && fill(parts)],
  [`${TYPE} <target>: (?<value>\\S+)`, fill],
  [
    `${TYPE} <field> (?<value>\\S*[@\\d_]\\S*)(?: ${INTO} <target>)?`,
    (parts) => {
      const field = fieldIn(parts.raw.field ?? '');
      parts.raw.target ??= field;
      return isFieldName(field) && !/^(?:address|phone|name) \d$/i.test(`${field} ${parts.raw.value}`) && fill(parts);
    },
  ],
  [
    `${TYPE} (?<value>(?:an? |the |my |your )?(?:valid |invalid |new |test |unique |random )?<target>)`,
    (parts) => {
      if (hasQuote(parts.raw.target ?? '') || / and |,/.test(parts.word('target'))) return undefined;
      const literal = /^\S*[@\d]\S*$/.test(parts.raw.value ?? '');
      if (literal) return { do: 'fill', value: valueFrom(parts.text('value')) };
      const sample =
        FIELD_WORDS.test(parts.word('target')) &&
        sampleOf(/^(an?|valid|invalid) /.test(parts.word('value')) ? parts.word('value') : `a ${parts.word('target')}`);
      parts.raw.target = /\bnew (?:\w+ )?password/.test(parts.word('value'))
        ? 'new password'
        : fieldIn(parts.raw.target ?? '').replace(/ format$/, '');
      return sample && parts.word('target').split(' ').length <= 3 && fill(parts, sample);
    },
  ],
  ['(?:update|change|edit) (?:my|their|his|her) <fields>', (parts) => fillSamples(parts, 1)],
];
