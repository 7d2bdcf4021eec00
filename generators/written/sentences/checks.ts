import { BROWSER } from './checks/browser.js';
import { COUNTS } from './checks/counts.js';
import { PRESENCE } from './checks/presence.js';
import { RESPONSES } from './checks/responses.js';
import { STATES_AND_VALUES } from './checks/states.js';
import { compile } from './rules.js';

export const readStatement = compile([...RESPONSES, ...BROWSER, ...COUNTS, ...STATES_AND_VALUES, ...PRESENCE]);
