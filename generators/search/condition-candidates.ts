// A page again, with what a changed condition reads from outside it: a query, a stored value, a cookie, a referrer, a width.
import { holdsSecret } from '../../src/core/secrets/redact.js';
import { isSecretName } from '../../src/core/secrets/secret-shapes.js';
import type { Step } from '../../src/page/scenario.js';
import type { Condition } from '../paths/conditions.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { type Candidate, startOf, type Visit } from '../paths/visit.js';
import { quoted } from '../spec/words.js';
import { routeOf } from './page-candidates.js';

const MOST_A_PAGE = 6;
const NARROWEST = 320;
const HEIGHT = 800;
/** For a query that is read and never compared: it is true, a number, a page and a text. */
const ANY_VALUE = '2';

type Supply = Pick<Candidate, 'label' | 'from' | 'input'> & { steps: Step[] };

export function conditionCandidates(visit: Visit, hints: DiffHints): Candidate[] {
  const { candidate, steps, head } = visit;
  if (candidate.from || candidate.label) return [];
  const served = hints.placeOf(head.page.url)?.targets ?? [];
  const isHere = ({ file }: Condition): boolean =>
    served.includes(file) ||
    [...head.ran].some((point) => point.startsWith(`${file}:`)) ||
    !hints.reach.places.some(({ targets }) => targets.includes(file));
  const supplies = hints.conditions.filter(isHere).flatMap((condition) => suppliesFor(condition, visit));
  return [...new Map(supplies.map((one) => [one.label, one])).values()]
    .slice(0, MOST_A_PAGE)
    .map(({ steps: own, ...rest }) => ({
      ...rest,
      persona: candidate.persona,
      moves: own.map((step) => ({ do: 'step', step })),
      score: candidate.score - 4,
      key: `${candidate.persona.name}|${routeOf(startOf(steps), hints)}|${rest.label}`,
    }));
}

function suppliesFor({ input, values, edge }: Condition, visit: Visit): Supply[] {
  // A made-up credential proves nothing, and its draft would teach how to forge one.
  if (!input || isSecretName(input.name) || /session|auth/i.test(input.name)) return [];
  const { from, name } = input;
  const path = startOf(visit.steps);
  const compared = [...values, ...(edge ?? []).map(String)].filter((value) => !holdsSecret(value));
  const load = (label: string, ...steps: Step[]): Supply => ({ label, steps, from: undefined });
  switch (from) {
    case 'query':
      return (/[?#]/.test(path) ? [] : compared.length > 0 ? compared : [ANY_VALUE]).map((value) => {
        const query = `?${new URLSearchParams({ [name]: value })}`;
        return { ...load(`with ${query}`, { do: 'goto', path: path + query }), input: 'odd' };
      });
    case 'referrer':
      return values
        .map((value) => (URL.canParse(value) ? value : `https://${/\w\.\w/.test(value) ? value : `${value}.example`}/`))
        .filter((referrer) => URL.canParse(referrer))
        .map((referrer) => load(`coming from ${new URL(referrer).host}`, { do: 'goto', path, referrer }));
    case 'width':
      return (edge ?? [])
        .filter((width) => width >= NARROWEST)
        .map((width) => load(`${width} pixels wide`, { do: 'resize', width, height: HEIGHT }, { do: 'goto', path }));
    case 'environment':
      return [];
    default:
      // The app alone writes these, so only a value that its code names is one that it must cope with.
      return compared.map((value) => ({
        from: visit,
        label: `with ${quoted(value)} stored as ${name}`,
        steps: [{ do: 'store', in: from, name, value }, { do: 'reload' }],
      }));
  }
}
