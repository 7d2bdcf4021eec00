import type { StepAction } from '../intent.js';
import type { SentenceRule } from '../rules.js';
import { asIs } from './shared.js';

export const WAITING: SentenceRule<StepAction>[] = [
  [
    '(?:wait|pause|sleep)(?: for)?(?: about| up to)? ~?#time ?(?<unit>ms|milliseconds?|s|secs?|seconds?|minutes?)(?: for (?:the )?[a-z]+ to (?:load|finish|complete))?',
    (parts) => {
      const ms =
        parts.number('time') * (/^min/.test(parts.word('unit')) ? 60_000 : /^m/.test(parts.word('unit')) ? 1 : 1000);
      return ms >= 0 && asIs({ do: 'pause', ms });
    },
  ],
  [
    'wait(?: for| until)?(?: the)?(?: [\\w-]+){0,3}? (?:to |is |has |are )?(?:be )?(?:fully |completely )?(?:load(?:s|ed)?|finish(?:es|ed)?(?: loading)?|complete[sd]?|settle|idle|ready|render)(?: fully| completely)?|wait(?: for)? (?:a (?:moment|bit|second)|(?:the )?(?:navigation|redirect|(?:ajax |api |server )?(?:response|request|call)s?|page))|(?:inspect|observe|look at) the page',
    () => ({ do: 'settle' }),
  ],
  [
    '(?:take|capture|grab|save)(?: an?)?(?: full[ -]page)? (?:screen ?shot|snapshot)(?:(?: named| called| as|:) <name>| (?:of|showing) .+| after [a-z]+(?: in)?)?|screenshot(?::? (?!.*:)<label>)?',
    (parts) => asIs({ do: 'screenshot', name: parts.text('name') || parts.text('label') || 'screenshot' }),
  ],
];
