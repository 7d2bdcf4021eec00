import type { StepAction, TypedValue } from '../intent.js';
import { pairsIn } from '../lists.js';
import { Q } from '../quotes.js';
import { SentenceParts } from '../rules.js';
import { QUALITY } from '../unused-words.js';
import { isFieldName, NEEDS_THE_AUTHOR, optionalTarget } from './shared.js';

export function fill(
  parts: SentenceParts,
  value: TypedValue | undefined = parts.value('value') ?? sampleOf(parts.word('value')),
): StepAction | undefined {
  // `Enter "A" as "B"` may be read either way.
  if (new RegExp(`^[^,]*${Q} as ${Q}$`).test(parts.phrase)) return undefined;
  const where = optionalTarget(parts);
  // A quoted text beside a description is the value, and none may be made up for it.
  if (value && 'sample' in value && where?.target?.about) return undefined;
  if (where?.target?.noun === 'box') where.target.kind = 'field';
  const isFillable = !/^(form|dialog|table|list|row|item|button|link)$/.test(where?.target?.kind ?? '');
  return value && where && isFillable ? { do: 'fill', ...where, value } : undefined;
}

export function sampleOf(words: string): TypedValue | undefined {
  const [whole, quality] =
    /^(?:an? |some |any |the |my |your )?(valid|invalid|malformed|new|unique|random|test|sample)?(?: ?[a-z-]+){1,2}$/.exec(
      words,
    ) ?? [];
  const isOpen = quality !== undefined || /^(an?|some|any) /.test(words);
  if (!whole || !isOpen || NEEDS_THE_AUTHOR.test(words)) return undefined;
  return { sample: /invalid|malformed/.test(quality ?? '') ? 'invalid' : 'valid' };
}

/** `name "Ada", city "Leeds"` and `Rooms: 2 and Nights: 3` */
export function fillPairs(parts: SentenceParts): StepAction[] | undefined {
  const pairs = pairsIn(parts.raw.pairs ?? '')?.map(([field, value]) =>
    fill(new SentenceParts({ target: fieldIn(field), value }, parts.quotes)),
  );
  return pairs?.every(Boolean) ? (pairs as StepAction[]) : undefined;
}

/** `a valid email and password` */
export function fillSamples(parts: SentenceParts, fewest = 2): StepAction[] | undefined {
  const sample = parts.word('quality') === 'invalid' ? 'invalid' : 'valid';
  const fields = (parts.raw.fields ?? '')
    .replace(/^(?:(?:login )?credentials|user and password)$/i, 'username and password')
    .replace(/ fields$/, '')
    .split(/,? and |, | & /);
  const fills = fields.map((field) => {
    const [, own, target = ''] = /^(?:an? |the |my )?(?:(valid|invalid) )?(.+)$/i.exec(field) ?? [];
    const value = { sample: (own?.toLowerCase() ?? sample) as typeof sample };
    return isFieldName(target) && fill(new SentenceParts({ target }, parts.quotes), value);
  });
  return fields.length >= fewest && fills.every(Boolean) ? (fills as StepAction[]) : undefined;
}

/** The field's name, without what is said of its value. */
export function fieldIn(words: string): string {
  return words
    .replace(/^(?:the )?user$/i, 'username')
    .replace(
      new RegExp(
        `^(?:an? |the |my |his |her |their )?(?:(?:${QUALITY}|random|new(?! password| e-?mail| user ?name)) )?`,
        'i',
      ),
      '',
    );
}
