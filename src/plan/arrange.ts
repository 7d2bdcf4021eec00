// From proposed items to a plan: the focus, the cap, the order and the dependencies.
import { RiskSchema } from '../change/change-map.js';
import { ProctorError } from '../core/system/errors.js';
import { count, listed } from '../core/text/plain-text.js';
import { SETTINGS_FILE } from '../project/settings.js';
import { type PlanCategory, PlanCategorySchema, type PlanItem, type ProposedItem, ToolSchema } from './test-plan.js';

/** Everything, where the setting is empty. */
export function focusOf(setting: string[]): PlanCategory[] {
  const named = setting.map((name) => {
    const category = PlanCategorySchema.safeParse(name.toLowerCase()).data;
    if (category) return category;
    throw new ProctorError(
      `${SETTINGS_FILE}: "${name}" under test_focus is no category.`,
      `Choose from ${PlanCategorySchema.options.join(', ')}.`,
    );
  });
  if (named.length === 0) return PlanCategorySchema.options;
  return named.includes('frontend') && named.includes('api') ? [...named, 'e2e-flow'] : named;
}

function isAlwaysKept({ criterion, check }: ProposedItem): boolean {
  return criterion === true || check?.kind === 'visual';
}

export function inFocus(proposals: ProposedItem[], focus: PlanCategory[], notes: string[]): ProposedItem[] {
  const out = proposals.filter((proposal) => !focus.includes(proposal.category) && !isAlwaysKept(proposal));
  const categories = [...new Set(out.map(({ category }) => category))];
  if (out.length > 0) notes.push(`test_focus left out ${count(out.length, 'item')}: ${categories.join(', ')}.`);
  return proposals.filter((proposal) => !out.includes(proposal));
}

/** The cap is soft: it never takes a criterion, and leaves at least one item for the change itself. */
export function capped(proposals: ProposedItem[], most: number | undefined, notes: string[]): ProposedItem[] {
  if (most === undefined || proposals.length <= most) return proposals;
  const worth = ({ tool, risk }: ProposedItem): number =>
    tool === 'skip' ? -1 : 2 * RiskSchema.options.indexOf(risk) + Number(tool !== 'lint-only');
  const rest = proposals.filter((proposal) => !isAlwaysKept(proposal)).sort((a, b) => worth(b) - worth(a));
  const out = rest.slice(Math.max(1, most - (proposals.length - rest.length)));
  const names = out.map(({ what }) => `"${what.slice(0, 60)}"`);
  if (out.length > 0) notes.push(`max-items ${most} left out ${count(out.length, 'item')}: ${listed(names)}.`);
  return proposals.filter((proposal) => !out.includes(proposal));
}

function dependsOn(proposal: ProposedItem, other: ProposedItem): boolean {
  if (proposal.tool === 'skip' || proposal.tool === 'lint-only' || other.tool === 'skip') return false;
  if (other.category === 'schema') return ['api', 'e2e-flow'].includes(proposal.category);
  if (other.check?.kind === 'source') return other.files.some((file) => proposal.files.includes(file));
  return proposal.category === 'e2e-flow' && other.tool === 'curl' && !other.criterion;
}

/** Migrations come first, and then the cheapest tool. An item depends only on earlier ones. */
export function numbered(proposals: ProposedItem[]): PlanItem[] {
  const late = ['visual', 'suite', 'criterion', 'disagreement'];
  const rank = ({ category, tool, check }: ProposedItem): number =>
    category === 'schema' && tool !== 'chrome-devtools'
      ? -1
      : 10 * ToolSchema.options.indexOf(tool) + (category === 'e2e-flow' ? 0.5 : late.indexOf(check?.kind ?? '') + 1);
  const ordered = proposals.toSorted((a, b) => rank(a) - rank(b));
  const idOf = (index: number): string => `t-${String(index + 1).padStart(3, '0')}`;
  return ordered.map((proposal, index) => {
    const { category, what, how, tool, risk, check, criterion } = proposal;
    const depends_on = ordered.slice(0, index).flatMap((other, at) => (dependsOn(proposal, other) ? [idOf(at)] : []));
    return { id: idOf(index), category, what, how, tool, risk, depends_on, check, criterion };
  });
}
