// The words for kinds of element, and the roles that each stands for. A longer wording comes before a shorter one.

export const KINDS = {
  radio: { words: 'radio ?buttons?|radio options?|radios?', roles: 'radio menuitemradio' },
  checkbox: {
    words: 'check ?box(?:es)?|tick ?box(?:es)?|toggle switch|toggles?|switch(?:es)?',
    roles: 'checkbox switch menuitemcheckbox',
  },
  option: {
    words: '(?:(?:sub-?)?menu|dropdown) (?:items?|options?|entry)|menuitems?|options?|suggestions?',
    roles: 'option menuitem menuitemcheckbox menuitemradio radio',
  },
  select: {
    words:
      'drop-? ?downs?(?: menu| list| field)?|select(?: box| list| menu| field)?|combo ?box|list ?box|picker|selector',
    roles: 'combobox listbox',
  },
  link: {
    words: 'link buttons?|(?:nav(?:igation)? )?(?:hyper)?links?|nav(?:igation)? items?|breadcrumb',
    roles: 'link',
  },
  button: { words: '(?:icon |toggle |action )?buttons?|btns?|ctas?|fab|icons?|arrows?|chips?|pills?', roles: 'button' },
  field: {
    words:
      '(?:text |input |form )?(?:input ?)?fields?|(?:text )?inputs?(?: box)?|text ?box(?:es)?|text ?areas?|(?<=search ?)(?:bar|box)|slider',
    roles: 'textbox searchbox spinbutton combobox slider',
  },
  tab: { words: 'tabs?', roles: 'tab' },
  column: { words: 'column(?: header| heading)?s?', roles: 'columnheader' },
  heading: {
    words:
      '(?:page |main |section )?(?:(?:level[ -][1-6] |h[1-6] )?(?:sub-?)?head(?:ing|line)s?(?: level [1-6])?|h[1-6])',
    roles: 'heading',
  },
  image: { words: 'images?|pictures?|photos?|logo|avatar|thumbnails?', roles: 'img image' },
  dialog: {
    words:
      '(?:modal |confirmation |confirm )?(?:dialog(?:ue)?(?: box| window)?|modal(?: window)?|pop-? ?up)s?|(?:bottom )?sheet|drawer|prompt',
    roles: 'dialog alertdialog',
  },
  error: {
    words: '(?:validation )?(?:error|warning)(?: message| text| banner| alert)?s?|validation messages?',
    roles: 'alert',
  },
  toast: {
    words:
      '(?:success |confirmation )?(?:toast|snack ?bar|notification|alert|flash)(?: message| notification)?s?|(?:success(?:ful)?|confirmation|status) (?:message|banner)s?|notice',
    roles: 'status alert',
  },
  tooltip: { words: 'tool ?tips?', roles: 'tooltip' },
  spinner: { words: '(?:loading )?spinner|loading (?:indicator|state)|loader|progress ?bar', roles: 'progressbar' },
  row: { words: '(?:table )?rows?', roles: 'row' },
  cell: { words: 'cells?', roles: 'cell gridcell rowheader' },
  item: { words: '(?:list )?items?|cards?|tiles?|entry|entries|(?:search )?results?', roles: 'listitem article row' },
  table: { words: 'table|grid', roles: 'table grid' },
  list: { words: 'list', roles: 'list table grid listbox' },
  navigation: {
    words: '(?:main |top |bottom )?(?:nav(?:igation)?(?: ?bar| menu)?|menu ?bar|tab bar)|breadcrumbs',
    roles: 'navigation menubar tablist',
  },
  menu: { words: 'menu', roles: 'menu navigation' },
  sidebar: { words: 'side ?bar|side panel', roles: 'complementary navigation' },
  header: { words: '(?:page |top |site )?header|top bar|top banner|app bar', roles: 'banner' },
  footer: { words: '(?:page |site )?footer', roles: 'contentinfo' },
  form: { words: 'form', roles: 'form search' },
  section: {
    words: 'sections?|panel|region|area|pane|toolbar|box|widget|banner',
    roles: 'region group tabpanel toolbar',
  },
  text: {
    words:
      'text|messages?|labels?|subtitle|caption|paragraph|words?|phrase|string|badge|tag|element|content|empty state',
    roles: '',
  },
} as const;

export type ElementKind = keyof typeof KINDS;

const ENTRIES = Object.entries(KINDS).map(([kind, { words }]) => ({
  kind: kind as ElementKind,
  atEnd: new RegExp(`(?:^|(?<= ))(?:${words})$`, 'i'),
  atStart: new RegExp(`^(?:${words})(?= |$)`, 'i'),
}));

export interface KindWord {
  kind: ElementKind;
  noun: string;
  rest: string;
}

/** The longest word for a kind at one end of a phrase. */
export function kindAt(end: 'atStart' | 'atEnd', phrase: string): KindWord | undefined {
  const found = ENTRIES.flatMap((entry) => {
    const noun = entry[end].exec(phrase)?.[0];
    if (!noun) return [];
    const rest = end === 'atEnd' ? phrase.slice(0, -noun.length) : phrase.slice(noun.length);
    return [{ kind: entry.kind, noun, rest: rest.trim() }];
  });
  return found.sort((a, b) => b.noun.length - a.noun.length)[0];
}

export function rolesOf(kind: ElementKind): string[] {
  return KINDS[kind].roles.split(' ').filter(Boolean);
}
