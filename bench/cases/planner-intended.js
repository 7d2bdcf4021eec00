// Changes to the planner that their author meant.
export default [
  {
    id: 'planner-hover-hint',
    app: 'planner',
    kind: 'intended',
    what: 'The hint that shows on hover is reworded.',
    about: /ticked off/,
    edits: [
      { file: 'src/locales/en.json', from: 'Counts finished tasks.', to: 'How many of your tasks are ticked off.' },
    ],
  },
  {
    id: 'planner-settings-key',
    app: 'planner',
    kind: 'intended',
    what: 'The s key opens the settings.',
    about: /press\(.s.\)/,
    edits: [{ file: 'src/App.vue', from: "{ n: '/tasks/new' }", to: "{ n: '/tasks/new', s: '/settings' }" }],
  },
  {
    id: 'planner-frame-text',
    app: 'planner',
    kind: 'intended',
    what: 'The page inside the frame gains a sentence.',
    about: /Shortcuts rest/,
    edits: [
      {
        file: 'public/shortcuts.html',
        from: 'task.</p>\n',
        to: 'task.</p>\n    <p>Shortcuts rest while you type in a field.</p>\n',
      },
    ],
  },
  {
    id: 'planner-meter-percent',
    app: 'planner',
    kind: 'intended',
    what: 'The meter in the shadow root shows a percentage.',
    about: /%/,
    edits: [
      {
        file: 'src/components/progress-meter.js',
        from: '${done}/${total} ',
        to: '${total ? Math.round((done / total) * 100) : 0}% ',
      },
    ],
  },
  {
    id: 'planner-last-step',
    app: 'planner',
    kind: 'intended',
    what: "The form's third step repeats the priority.",
    about: /min, |, (Low|Normal|High)/,
    edits: [
      {
        file: 'src/views/NewTask.vue',
        from: '{{ formatMinutes(task.minutes) }}</p>',
        to: '{{ formatMinutes(task.minutes) }}, {{ $t(`priority.${task.priority}`) }}</p>',
      },
    ],
  },
  {
    id: 'planner-longest-task',
    app: 'planner',
    kind: 'intended',
    what: "The form's second step allows 240 minutes, down from 480.",
    about: /24[01]/,
    edits: [{ file: 'src/views/NewTask.vue', from: 'LONGEST = 480', to: 'LONGEST = 240' }],
  },
  {
    id: 'planner-german-title',
    app: 'planner',
    kind: 'intended',
    what: 'The German heading of the list is reworded.',
    about: /Das steht an/,
    edits: [{ file: 'src/locales/de.json', from: 'Aufgaben für {name}', to: 'Das steht an, {name}' }],
  },
  {
    id: 'planner-hours-and-minutes',
    app: 'planner',
    kind: 'intended',
    what: 'The shared duration format gives hours and minutes.',
    about: / h \S+ min/,
    edits: [
      {
        file: 'src/text.js',
        from: '`${(minutes / 60).toFixed(1)} h`',
        to: '`${Math.floor(minutes / 60)} h ${minutes % 60} min`',
      },
    ],
  },
  {
    id: 'planner-notes-code',
    app: 'planner',
    kind: 'intended',
    what: 'The notes editor renders text between backticks as code.',
    about: /code/,
    edits: [
      {
        file: 'src/text.js',
        from: "'<strong>$1</strong>')",
        to: "'<strong>$1</strong>').replace(/`(.+?)`/g, '<code>$1</code>')",
      },
      { file: 'src/views/TaskDetail.vue', from: 'Some **bold** text', to: 'Some **bold** text or `code`' },
    ],
  },
  {
    id: 'planner-stats-count',
    app: 'planner',
    kind: 'intended',
    what: 'The statistics page, which nothing links to, counts open tasks.',
    about: /Open tasks|Offene Aufgaben/,
    edits: [
      {
        file: 'src/views/TaskStats.vue',
        from: '</template>',
        to: "  <p>{{ $t('stats.open', { count: openTasks().length }) }}</p>\n</template>",
      },
      { file: 'src/locales/en.json', from: '"Statistics",', to: '"Statistics",\n    "open": "Open tasks: {count}",' },
      {
        file: 'src/locales/de.json',
        from: '"Statistik",',
        to: '"Statistik",\n    "open": "Offene Aufgaben: {count}",',
      },
    ],
  },
  {
    id: 'planner-team-loading',
    app: 'planner',
    kind: 'intended',
    what: 'The message shown while the team loads is more specific.',
    about: /Fetching your team/,
    edits: [{ file: 'src/locales/en.json', from: 'Loading…', to: 'Fetching your team…' }],
  },
  {
    id: 'planner-team-name',
    app: 'planner',
    kind: 'intended',
    what: "The team's name changes in the Vite config.",
    about: /Northlight/,
    edits: [{ file: 'vite.config.js', from: 'Studio North', to: 'Northlight' }],
  },
  {
    id: 'planner-newest-first',
    app: 'planner',
    kind: 'intended',
    what: 'The store puts a new task at the top.',
    about: /Create/,
    edits: [{ file: 'src/store.js', from: 'tasks.push(', to: 'tasks.unshift(' }],
  },
  {
    id: 'planner-blocked-in-list',
    app: 'planner',
    kind: 'intended',
    what: 'The one blocked task says so in the list.',
    about: /Waiting for|Wartet auf/,
    edits: [
      {
        file: 'src/components/TaskRow.vue',
        from: '  </li>',
        to: '    <em v-if="task.blockedBy">{{ $t(\'task.blocked\', { name: task.blockedBy }) }}</em>\n  </li>',
      },
    ],
  },
  {
    id: 'planner-strike-through',
    app: 'planner',
    kind: 'intended',
    what: 'A scoped style strikes finished tasks through.',
    about: /line-through|toMatchBaseline/,
    edits: [
      {
        file: 'src/components/TaskRow.vue',
        from: '.high {',
        to: 'input:checked + a {\n  text-decoration: line-through;\n}\n\n.high {',
      },
    ],
  },
  {
    id: 'planner-no-done-filter',
    app: 'planner',
    kind: 'intended',
    what: 'The Done filter is removed.',
    about: /Done|radio/,
    edits: [{ file: 'src/views/TaskList.vue', from: ', done: (task) => task.done }', to: ' }' }],
  },
];
