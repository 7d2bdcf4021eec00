// Opens the changed pages on a phone's screen, and reports what has become hard to use there.
import { MOBILE_CHECKS } from '../../fixtures/mobile/matchers.js';
import type { Finding } from '../../src/core/runs/results.js';
import { count } from '../../src/core/text/plain-text.js';
import { PHONE } from '../paths/personas.js';
import { startOf } from '../paths/visit.js';
import { type Audit, type AuditContext, changedLine } from './audit.js';
import { type Fault, likeliest, NewFaults } from './new-faults.js';

const MOST_PAGES = 3;
type Name = keyof typeof MOBILE_CHECKS;
/** These break a page for anyone with a phone. The others are standards that only some teams hold themselves to. */
const ALWAYS: Name[] = ['toFitViewport', 'toHaveViewportTag'];

export function phoneAudit({ project, hints, personas, progress }: AuditContext): Audit | undefined {
  const isAsked = project.settings.mobile_emulator;
  if (!isAsked && !hints.responsive && !/name=["']?viewport/.test(hints.changedText)) return undefined;
  const names = isAsked ? (Object.keys(MOBILE_CHECKS) as Name[]) : ALWAYS;
  const scanner = new NewFaults<Fault & { text: string }>(async (page) => {
    const found = names.map(async (rule) => {
      const faults = await MOBILE_CHECKS[rule](page);
      // A page that scrolled sideways before has not got a new fault from another wide element.
      return faults.slice(0, rule === 'toFitViewport' ? 1 : undefined).map(({ element, fault }) => ({
        rule,
        key: `${rule}|${element.replace(/\d+/g, '')}`,
        text: `${element} ${fault}`,
      }));
    });
    return (await Promise.all(found)).flat();
  });
  let phone = personas.find((one) => one.phone);
  return {
    async atHead(walker, visits) {
      const [main] = personas;
      if (!main) return false;
      if (!phone || phone.signedIn !== main.signedIn)
        phone = { ...main, name: 'phone', phone: true, use: { ...main.use, viewport: PHONE } };
      if (scanner.scannedPages.length === 0) progress('Checking a phone’s screen');
      const loads = visits.filter(({ candidate }) => !candidate.from);
      return scanner.atHead(walker, likeliest(loads, hints, MOST_PAGES), phone);
    },
    atBase: (walker, signInFailure) => scanner.atBase(walker, signInFailure),
    conclude: () => ({
      findings: scanner.fresh().flatMap(({ scanned, faults }) =>
        [...new Set(faults.map(({ rule }) => rule))].map((rule): Finding => {
          const texts = faults.filter((one) => one.rule === rule).map(({ text }) => text);
          const path = startOf(scanned.visit.steps);
          return {
            kind: 'mobile',
            severity: ALWAYS.includes(rule as Name) ? 'medium' : 'low',
            title: `${path} on a phone → ${texts[0]}${texts.length > 1 ? `, like ${count(texts.length - 1, 'more element')}` : ''}`,
            description: `At head, and not at base: ${texts.slice(0, 5).join('; ')}.`,
            suggestion: `Look at ${changedLine(hints, hints.placeOf(path)?.targets)}. A test can hold this with await expect(page).${rule}().`,
          };
        }),
      ),
    }),
  };
}
