// Faults that the error's message alone gives away.
import type { TriageRule } from '../facts.js';
import type { Conclusion } from '../failure.js';

type MessageRule = Pick<Conclusion, 'symptom' | 'reasoning' | 'action'> & {
  when: RegExp;
  confidence?: Conclusion['confidence'];
};

function byMessage(blame: Pick<Conclusion, 'class' | 'owner'>, rows: MessageRule[]): TriageRule {
  return ({ message, headline }) => {
    // What the page said stands in an assertion's message, and must not be taken for Playwright's own words.
    const own = /^(Expected|Received|Locator)\b|^[-+] /m.test(message) ? headline : message.split('\nCall log:')[0];
    const row = rows.find(({ when }) => when.test(own ?? ''));
    if (!row) return undefined;
    const { when: _, confidence = 'high', ...said } = row;
    return { ...blame, ...said, confidence, title: headline, cause: headline };
  };
}

export const brokenMachine = byMessage({ class: 'environment-issue', owner: 'infrastructure' }, [
  {
    when: /browserType\.\w+: .*(Executable doesn't exist|executable doesn't exist|distribution .* is not found)/,
    symptom: 'navigation',
    reasoning: 'The browser is not installed, so neither the test nor the app ever ran.',
    action: 'Run "npx playwright install", or correct executablePath or channel in the Playwright config.',
  },
  {
    when: /browserType\.(launch|connect)\w*: |Host system is missing dependencies/,
    symptom: 'navigation',
    reasoning: 'The browser did not start, so neither the test nor the app ever ran.',
    action: 'Run "npx playwright install --with-deps", and check the launch options.',
  },
  {
    when: /config\.webServer|is already used, make sure that nothing is running|EADDRINUSE/,
    confidence: 'medium-high',
    symptom: 'network',
    reasoning: 'The server did not come up, so no test reached it. Code that cannot start would look the same.',
    action: 'Run the webServer command by hand and read its output. Check that its port is free.',
  },
  {
    when: /\b(ENOSPC|EMFILE|ENOMEM|EACCES|EROFS)\b|heap out of memory/,
    symptom: 'js-error',
    reasoning: 'The machine refused a resource that the test needs, which says nothing about the app.',
    action: 'Free disk space or memory, or correct the permissions, and run again.',
  },
  {
    when: /(Target|Page) crashed|Browser closed unexpectedly|worker process exited unexpectedly \(code=null/,
    confidence: 'medium',
    symptom: 'navigation',
    reasoning: 'A process died under the test. That is mostly a lack of memory, and seldom a page that exhausts it.',
    action: 'Run it again with fewer workers. If the same page crashes each time, look at that page.',
  },
  {
    when: /Cannot navigate to invalid URL|apiRequestContext\.\w+: Invalid URL/,
    confidence: 'medium',
    symptom: 'navigation',
    reasoning: 'The address is not a whole URL. A missing baseURL is more often the cause than a slip in the test.',
    action: 'Set use.baseURL in the Playwright config, or the variable that it is read from.',
  },
  {
    when: /ERR_CERT_|ERR_SSL_|self.signed certificate|unable to verify the first certificate|ERR_PROXY_|ERR_TUNNEL_/,
    symptom: 'network',
    reasoning: 'A certificate or proxy stopped the connection before the app was reached.',
    action: 'Trust the certificate, set ignoreHTTPSErrors, or correct the proxy settings.',
  },
]);

export const misusedPlaywright = byMessage({ class: 'test-code-error', owner: 'test' }, [
  {
    when: /while parsing (css )?selector|is not a valid (selector|XPath)|Unknown engine|Unknown attribute "/,
    symptom: 'selector',
    reasoning: 'The selector cannot be parsed, whatever the page holds.',
    action: 'Correct the selector, or use a role locator.',
  },
  {
    when: /has unknown parameter|did not expect test(\.\w+)?\(\) to be called|duplicate test title|First argument must use the object destructuring|fixtures are not supported in|item focused with '\.only'|should not import test file/,
    symptom: 'js-error',
    reasoning: 'Playwright rejected the way the test is declared, before the app had any part in it.',
    action: 'Correct the declaration as the error says.',
  },
  {
    when: /can be only used with \w+ object|toMatchBaseline (needs|cannot)|options\.\w+: expected |Unknown key: "/,
    symptom: 'js-error',
    reasoning: 'Playwright was called with the wrong kind of argument, which no page could make right.',
    action: 'Correct the call as the error says.',
  },
  {
    when: /^Expected to fail, but passed/,
    confidence: 'medium-high',
    symptom: 'assertion',
    reasoning: 'The test is marked with test.fail(), and it now passes: the fault that it recorded seems mended.',
    action: 'Remove test.fail().',
  },
]);
