// Runs axe where the diff changed markup or colours, and reports only the violations that are new at head.
import {
  AXE,
  axeInstallCommand,
  loadAxe,
  type Violation,
  violationsOf,
  WCAG,
} from '../../fixtures/accessibility/axe.js';
import type { Finding } from '../../src/core/runs/results.js';
import { count } from '../../src/core/text/plain-text.js';
import { resolveFrom } from '../../src/project/playwright-install.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { firstNewStep, startOf } from '../paths/visit.js';
import { pageInWords, pathInWords } from '../spec/words.js';
import { type Audit, type AuditContext, type AuditFindings, changedLine, harmOf, withMatchers } from './audit.js';
import { type Fault, likeliest, NewFaults } from './new-faults.js';

const MOST_STATES = 2;
/** What axe's rules are about: elements with a role, what names them, and colours. */
const TELLING =
  /<(img|svg|button|a|input|select|textarea|label|iframe|video|[uod]l|li|t[hd]|title|meta|[A-Z][\w.]*)\b|\b(aria-\w+|role|alt|for|htmlFor|id|label|lang|title|tabindex|autocomplete)\s*[=:]\s*\S{0,30}|createElement\(\S+|#[\da-f]{3,8}\b|\b(rgba?|hsla?|oklch)\([^)]*|\b(color|background[\w-]*|opacity)\s*:[^;]*|\b(text|bg|opacity)-[\w/-]+|\bsr-only/gi;
const SEVERITIES = { critical: 'high', serious: 'medium', moderate: 'low', minor: 'low' } as const;

/** A new wording or a new calculation leaves all of these as they were. */
function touchesMarkup({ change, targets }: DiffHints): boolean {
  return change.files.some(({ path, hunks }) => {
    const tokensOn = (side: 'added' | 'removed'): string =>
      hunks
        .flatMap((hunk) => hunk[side].flatMap(({ text }) => text.match(TELLING) ?? []))
        // An ordinary tag is no component, although the pattern ignores case.
        .filter(
          (token) =>
            !/^<(p|div|span|h\d|b|i|em|strong|small|br|hr|section|main|header|footer|script|style|tr)$/.test(token),
        )
        .sort()
        .join();
    return (
      targets.some(({ file, kind }) => file === path && kind !== 'config') && tokensOn('added') !== tokensOn('removed')
    );
  });
}

function keyOf({ rule, html, detail }: Violation): string {
  const colours = detail.match(/#[\da-f]{6}/g)?.join();
  return `${rule}|${colours ?? html.replace(/>.*/, '').replace(/ (style|src|srcset|href|value|data-[\w-]+)="[^"]*"?|\d+/g, '')}`;
}

export function accessibilityAudit({ project, hints, progress }: AuditContext): Audit | undefined {
  const { accessibility } = project.settings;
  if (accessibility === 'off' || !touchesMarkup(hints)) return undefined;
  const isInstalled = resolveFrom(project.dir, AXE) !== undefined;
  const scanner = new NewFaults<Fault & Violation>(async (page, rules) => {
    const Builder = loadAxe(project.dir) as NonNullable<ReturnType<typeof loadAxe>>;
    const builder = rules ? new Builder({ page }).withRules(rules) : new Builder({ page }).withTags(WCAG);
    return (await violationsOf(page, builder)).map((violation) => ({ ...violation, key: keyOf(violation) }));
  });
  return {
    async atHead(walker, visits) {
      if (!isInstalled) return false;
      if (scanner.scannedPages.length === 0) progress('Checking accessibility');
      return scanner.atHead(walker, likeliest(visits, hints, MOST_STATES));
    },
    atBase: (walker, signInFailure) => scanner.atBase(walker, signInFailure),
    conclude() {
      if (!isInstalled)
        return { notes: [`Accessibility was not checked. For that, run "${axeInstallCommand(project.dir)}".`] };
      const found: Required<Pick<AuditFindings, 'discoveries' | 'findings'>> = { discoveries: [], findings: [] };
      for (const { scanned, faults } of scanner.fresh()) {
        const { visit, base = [] } = scanned;
        for (const rule of new Set(faults.map((one) => one.rule))) {
          const [first, ...more] = faults.filter((one) => one.rule === rule);
          if (!first) continue;
          const path = pathInWords(visit);
          const summary = `${first.help}: ${first.html}${more.length > 0 ? ` and ${count(more.length, 'more element')}` : ''}`;
          const hunk = changedLine(hints, hints.placeOf(visit.head.page.url)?.targets, /^<\w+/.exec(first.html)?.[0]);
          const finding: Finding = {
            kind: 'a11y',
            severity: SEVERITIES[first.impact],
            title: `${path} → ${summary}`,
            description: `axe's rule ${rule} (${first.impact}) fails at head, and not at base, for ${[first, ...more]
              .slice(0, 5)
              .map(({ selector }) => selector)
              .join(', ')}. ${first.detail}`.trim(),
            suggestion: `Look at ${hunk}. ${first.helpUrl} says how to mend it.`,
          };
          if (accessibility === 'report') {
            found.findings.push(finding);
            continue;
          }
          const allow = base.filter((one) => one.rule === rule).map(({ selector }) => selector);
          const words = `keeps axe's rule ${rule}`;
          const args = [{ rules: [rule], allow: allow.length > 0 ? allow : undefined }];
          const audited = {
            persona: visit.candidate.persona,
            title: `${pageInWords(startOf(visit.steps))}: ${[visit.candidate.label, words].filter(Boolean).join(' ')}`,
            path,
            url: startOf(visit.steps),
            steps: visit.steps,
            checks:
              firstNewStep(visit) === undefined
                ? withMatchers(project, [{ is: 'matcher', name: 'toBeAccessible', args, words }])
                : [],
            before: words,
            after: summary,
            hunk,
            readsOnly: true,
          };
          found.discoveries.push(
            harmOf(audited, hints, summary, {
              confidence: 'high',
              symptom: 'assertion',
              owner: 'frontend',
              reasoning: finding.description,
              action: finding.suggestion,
              rule: 'new accessibility violation',
            }),
          );
        }
      }
      const { uncompared } = scanner;
      const notes =
        uncompared > 0
          ? [`${count(uncompared, 'accessibility violation')} at head could not be compared with the base.`]
          : [];
      return { ...found, notes };
    },
  };
}
