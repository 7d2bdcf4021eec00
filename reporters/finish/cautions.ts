// Why a pass may show less than it seems to, and the exceptions and failed requests that the test did not notice.
import { describeExchange, type Evidence, isCall } from '../../src/core/runs/evidence.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import { failedRequests, isGuestSessionCheck, isOwnHost, signOf } from '../../src/triage/signs.js';
import type { RecordedStep, TestRecord } from '../record/record.js';
import type { Workspace } from './workspace.js';

export interface PassedFault {
  /** The same wherever it is seen. */
  sign: string;
  description: string;
  severity: 'medium' | 'low';
  location?: string;
}

export function passedFaultsOf({ evidence, baseUrl, isMeantToFail }: TestRecord): PassedFault[] {
  if (!evidence || isMeantToFail) return [];
  const exceptions = evidence.exceptions
    .filter(({ url }) => !url || isOwnHost(url, baseUrl))
    .map((exception): PassedFault => {
      const { message, source } = exception;
      const location = source && `${source.file}:${source.line}`;
      return {
        sign: signOf(exception),
        description: `The page threw ${firstLine(message)}`,
        severity: 'medium',
        location,
      };
    });
  return [...exceptions, ...requestFaults(evidence, baseUrl)];
}

/** A test has seen the answers to its own calls, and a refused form or page is often the very thing that it checks. */
function requestFaults(evidence: Evidence, baseUrl: string | undefined): PassedFault[] {
  return failedRequests(evidence).flatMap((request): PassedFault[] => {
    const { type, method, url, status = 0 } = request;
    const isRefusal = status >= 400 && status < 500;
    const mayBeMeant = isRefusal && isCall(request) && (type === 'document' || method !== 'GET' || status !== 404);
    const isOffline = /INTERNET_DISCONNECTED/.test(request.failure ?? '');
    if (type === 'api' || mayBeMeant || isOffline || isGuestSessionCheck(request, evidence) || !isOwnHost(url, baseUrl))
      return [];
    return [
      { sign: signOf(request), description: describeExchange(request), severity: status >= 500 ? 'medium' : 'low' },
    ];
  });
}

export function cautionsOf(test: TestRecord, workspace: Workspace): string[] {
  const ofFixtures = test.evidence?.cautions ?? [];
  if (test.outcome !== 'passed' || test.isMeantToFail) return ofFixtures;
  const sourceOf = ({ file, line = 1 }: { file?: string; line?: number }, lines: number): string =>
    (file &&
      workspace
        .lines(file)
        .slice(line - 1, line - 1 + lines)
        .join('\n')) ??
    '';
  const isScripted = (step: RecordedStep): boolean =>
    /^Dispatch "click"/.test(step.title) ||
    (step.title.startsWith('Evaluate') &&
      /^(?:(?!\bawait\b)[\s\S])*\.click\(\)/.test(sourceOf(step, 4).replace(/^.*?(evaluate|\$eval)/, ''))) ||
    (step.title.startsWith('Click') && /force: *true/.test(sourceOf(step, 1)));
  // Waiting for something fails when it does not come, and so checks it. Node's own `assert` leaves no step.
  const checks =
    test.isSetUp ||
    test.steps.some(({ isCheck, title }) => isCheck || /^Wait for (?!timeout|load state)/.test(title)) ||
    /\b(assert|chai|should)\b['".(]/.test(workspace.read(test.file) ?? '');
  const scripted = test.steps.find(isScripted);
  return [
    ...ofFixtures,
    ...(checks ? [] : ['It has no assertion: it shows only that its steps did not throw.']),
    ...(scripted
      ? [`Line ${scripted.line} clicks by script or by force, which works even where a user could not click.`]
      : []),
    ...faultCautionsOf(test),
  ];
}

export function faultCautionsOf(test: TestRecord): string[] {
  const faults = test.outcome === 'passed' ? passedFaultsOf(test) : [];
  return [...new Set(faults.map(({ description }) => `Along the way: ${description}`))].slice(0, 5);
}
