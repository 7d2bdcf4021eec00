import type { StepAction } from '../intent.js';
import type { SentenceRule } from '../rules.js';
import { actOn, asIs, CLICK } from './shared.js';

/** "A product" leaves the choice open. */
const NO_ONE_ELEMENT =
  /^(?:outside|away|anywhere|through|off)\b|\bkeys?$|^an? (?![a-z ]+ (?:tab|button|link)$)[a-z ]+$/;

export const POINTING: SentenceRule<StepAction>[] = [
  ['(?:double[ -]?(?:click|tap))(?: on)? <target>', actOn('double-click')],
  ['right[ -]?click(?: on)? <target>', actOn('right-click')],
  ['(?:long[ -]?(?:press|tap)|(?:press|tap|touch|click) and hold)(?: on)? <target>', actOn('long-press')],
  [
    '(?:hover(?: (?:the |my )?(?:mouse|cursor))?(?: over| on| to| onto)?|move to(?= .+ element$)|mouse ?over|move (?:the )?(?:mouse|cursor|pointer) (?:over|to|onto)|point at) <target>',
    actOn('hover'),
  ],
  ['(?:tap|touch)(?: on)? <target>', actOn('tap')],
  [
    `${CLICK}(?: in| into| inside)? <target>`,
    (parts) => !NO_ONE_ELEMENT.test(parts.raw.target ?? '') && actOn('click')(parts),
  ],
  ['(?:click to )?(?:expand|collapse) <target>', actOn('click')],
  ['focus(?: on| in)? <target>', actOn('focus')],
  [
    'drag(?: and drop)? <target> (?:and drop it )?(?:to|onto|into|over|on) <onto>',
    (parts) => {
      const [target, onto] = [parts.mention('target'), parts.mention('onto')];
      // A slider is dragged to a value, and a file from outside the page.
      if (!onto?.selector && !(onto?.quoted ?? /^\p{Lu}/u.test(onto?.name ?? ''))) return undefined;
      return target && onto && { do: 'drag', target, onto };
    },
  ],
  [
    'swipe(?: to the)? (?<way>left|right|up|down)(?: (?:on|across|over|in) <target>)?|swipe(?: on)? <object>(?: to the)? (?<towards>left|right|up|down)',
    (parts) => {
      const target = parts.mention('target') ?? parts.mention('object');
      const direction = (parts.word('way') || parts.word('towards')) as 'left';
      return (
        (target || (parts.raw.target ?? parts.raw.object) === undefined) && {
          do: 'swipe',
          direction,
          ...(target && { target }),
        }
      );
    },
  ],
  ['pull(?: down)? to refresh', () => ({ do: 'swipe', direction: 'down' })],
  [
    'scroll(?: back)?(?: up| down)? to(?: the)?(?: very)? (?<end>top|bottom|end)(?: of(?: the)? (?:page|screen))?',
    (parts) => asIs({ do: 'scroll', to: parts.word('end') === 'top' ? 'top' : 'bottom' }),
  ],
  [
    'scroll(?: the page)? (?<way>up|down)(?: a (?:bit|little)| slightly)?(?: (?:on )?the page)?',
    (parts) => asIs({ do: 'scroll', to: parts.word('way') as 'up' }),
  ],
  [
    'scroll(?: back)?(?: up| down)?(?: the page)? (?:to|until|till)(?: see| find| reveal| view| reach| read)? <target>(?: is visible)?',
    actOn('scroll-to'),
  ],
  ['scroll <target> into view', actOn('scroll-to')],
];
