// Looks up a message in the chosen language. Like most libraries, it shows the key when there is no message.
import de from '@/locales/de.json';
import en from '@/locales/en.json';
import { settings } from '@/store.js';

const LOCALES = { de, en };

export function t(key, values = {}) {
  const message = key.split('.').reduce((part, name) => part?.[name], LOCALES[settings.language]) ?? key;
  return message.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}
