// Readings that use every word and are still not to be trusted. Each is refused.
import { type Intent, isAction } from './intent.js';

type Doubt = (intents: Intent[], phrase: string, expects: boolean) => boolean;

const fillsOf = (intents: Intent[]) => intents.flatMap((one) => (isAction(one) && one.do === 'fill' ? [one] : []));

const DOUBTS: Doubt[] = [
  // An order to act that was read as a mere look would give a test that cannot fail.
  ([first], phrase) =>
    /^(?:click|tap|press|hover|drag|navigate) /i.test(phrase) && first !== undefined && !isAction(first),
  // Among expectations, "Push notifications reliable" begins with a noun.
  ([first], phrase, expects) =>
    expects &&
    /^(?:push|touch|hit|follow|access|view|load) \p{Ll}+ \p{Ll}/iu.test(phrase) &&
    first !== undefined &&
    isAction(first),
  // With several quoted texts in a row, nothing says which is the value.
  (intents) =>
    fillsOf(intents).some(
      ({ target }) => target?.quoted && target.within?.quoted && !target.within.kind && !target.kind,
    ),
  (intents, phrase) =>
    /\bfills? (?:in|out) (?:the )?field [\ue100-\ue1ff] and /i.test(phrase) && fillsOf(intents).length > 0,
  // One value for several fields must not leave the others to a made-up one.
  (intents, phrase) =>
    /[\ue100-\ue1ff] into /.test(phrase) &&
    !/valid/.test(phrase) &&
    fillsOf(intents).some(({ value }) => 'sample' in value),
];

export function isDoubtful(intents: Intent[], phrase: string, expects: boolean): boolean {
  return DOUBTS.some((doubt) => doubt(intents, phrase, expects));
}
