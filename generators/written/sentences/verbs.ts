import { compile } from './rules.js';
import { BUTTONS } from './verbs/buttons.js';
import { CHOICES } from './verbs/choices.js';
import { DIALOGS } from './verbs/dialogs.js';
import { FIELDS } from './verbs/fields.js';
import { KEYBOARD } from './verbs/keyboard.js';
import { NAVIGATION } from './verbs/navigation.js';
import { POINTING } from './verbs/pointing.js';
import { REQUESTS } from './verbs/requests.js';
import { SIGNING_IN } from './verbs/sign-in.js';
import { WAITING } from './verbs/waiting.js';

export const readAction = compile([
  ...REQUESTS,
  ...NAVIGATION,
  ...SIGNING_IN,
  ...DIALOGS,
  ...KEYBOARD,
  ...POINTING,
  ...BUTTONS,
  ...FIELDS,
  ...CHOICES,
  ...WAITING,
]);
