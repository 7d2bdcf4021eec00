// ESLint's comments that switch a rule off: for a line, for the next one, or until it is switched on again.
import type { Comment } from 'oxc-parser';

const DIRECTIVE = /^\s*eslint-(disable-next-line|disable-line|disable|enable)(?=\s|$)(.*?)(\s--.*)?$/s;
const SETTING = /([\w/-]+)['"]?\s*:\s*['"]?(?:off|0)\b/g;

export function disabledRules(
  comments: Comment[],
  lineOf: (offset: number) => number,
): (rule: string, line: number) => boolean {
  const settings = comments.filter(({ value }) => /^\s*eslint\s/.test(value));
  const offInFile = settings.flatMap(({ value }) => [...value.matchAll(SETTING)].map(([, rule]) => rule));
  const directives = comments.flatMap(({ value, end }) => {
    const [, action, names = ''] = DIRECTIVE.exec(value) ?? [];
    return action ? { action, rules: names.split(/[\s,'"]+/).filter(Boolean), line: lineOf(end) } : [];
  });
  return (rule, line) => {
    const own = directives.filter(({ rules }) => rules.length === 0 || rules.includes(rule));
    const has = (action: string, at: number): boolean => own.some((one) => one.action === action && one.line === at);
    const lastSwitch = own.findLast((one) => !one.action.endsWith('line') && one.line <= line);
    return (
      offInFile.includes(rule) ||
      lastSwitch?.action === 'disable' ||
      has('disable-line', line) ||
      has('disable-next-line', line - 1)
    );
  };
}
