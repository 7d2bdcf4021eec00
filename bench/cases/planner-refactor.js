// Changes to the planner that no user can see.
export default [
  {
    id: 'planner-rename-key',
    app: 'planner',
    kind: 'refactor',
    what: 'A message is renamed in both locale files and in the page.',
    edits: [
      { file: 'src/locales/en.json', from: '"progressHint"', to: '"meterHelp"' },
      { file: 'src/locales/de.json', from: '"progressHint"', to: '"meterHelp"' },
      { file: 'src/views/TaskList.vue', from: 'list.progressHint', to: 'list.meterHelp' },
    ],
  },
  {
    id: 'planner-eager-route',
    app: 'planner',
    kind: 'refactor',
    what: 'The team page is imported eagerly.',
    edits: [
      { file: 'src/router.js', from: "() => import('@/views/TeamList.vue')", to: 'TeamList' },
      {
        file: 'src/router.js',
        from: "TaskList.vue';\n",
        to: "TaskList.vue';\nimport TeamList from '@/views/TeamList.vue';\n",
      },
    ],
  },
  {
    id: 'planner-footer-noise',
    app: 'planner',
    kind: 'refactor',
    what: 'The clock and the random tip are computed another way.',
    edits: [
      {
        file: 'src/components/PageFooter.vue',
        from: 'Math.ceil(Math.random() * 3)',
        to: '1 + Math.floor(Math.random() * 3)',
      },
      {
        file: 'src/components/PageFooter.vue',
        from: "now.toLocaleTimeString('en-GB')",
        to: 'now.toTimeString().slice(0, 8)',
      },
    ],
  },
  {
    id: 'planner-toggle-in-store',
    app: 'planner',
    kind: 'refactor',
    what: 'Ticking a task off moves into the store.',
    edits: [
      {
        file: 'src/store.js',
        from: 'export function removeTask',
        to: 'export function toggleTask(task) {\n  task.done = !task.done;\n}\n\nexport function removeTask',
      },
      { file: 'src/views/TaskList.vue', from: 'settings, tasks }', to: 'settings, tasks, toggleTask }' },
      { file: 'src/views/TaskList.vue', from: '"task.done = !task.done"', to: '"toggleTask(task)"' },
    ],
  },
];
