// Changes that break the planner.
export default [
  {
    id: 'planner-raw-key',
    app: 'planner',
    kind: 'regression',
    what: "A message is renamed in one locale file, so a task's page shows its key.",
    edits: [{ file: 'src/locales/en.json', from: '"estimate":', to: '"duration":' }],
  },
  {
    id: 'planner-settings-lost',
    app: 'planner',
    kind: 'regression',
    what: 'A shallow watcher saves nothing, so changes are gone after a reload.',
    edits: [{ file: 'src/store.js', from: 'watch(state,', to: 'watch(() => state,' }],
  },
  {
    id: 'planner-toggle-renamed',
    app: 'planner',
    kind: 'regression',
    what: 'A renamed event leaves ticking a task off without effect.',
    edits: [
      { file: 'src/components/TaskRow.vue', from: "['toggle']", to: "['finish']" },
      { file: 'src/components/TaskRow.vue', from: "$emit('toggle')", to: "$emit('finish')" },
    ],
  },
  {
    id: 'planner-other-callers',
    app: 'planner',
    kind: 'regression',
    what: 'The duration format now takes a task, and the pages that were not updated show NaN.',
    edits: [
      { file: 'src/text.js', from: 'formatMinutes(minutes)', to: 'formatMinutes({ minutes })' },
      { file: 'src/components/TaskRow.vue', from: 'formatMinutes(task.minutes)', to: 'formatMinutes(task)' },
    ],
  },
  {
    id: 'planner-undefined-hours',
    app: 'planner',
    kind: 'regression',
    what: 'A renamed placeholder makes the team work "undefined hours a week".',
    edits: [{ file: 'src/locales/en.json', from: '{hours} hours', to: '{count} hours' }],
  },
  {
    id: 'planner-create-throws',
    app: 'planner',
    kind: 'regression',
    what: 'A dropped import makes the last step of the form throw.',
    edits: [{ file: 'src/views/NewTask.vue', from: 'import { addTask, tasks }', to: 'import { tasks }' }],
  },
  {
    id: 'planner-view-moved',
    app: 'planner',
    kind: 'regression',
    what: 'A moved view is not found by its lazy route, so the app does not load.',
    edits: [{ file: 'src/views/TeamList.vue', movedTo: 'src/views/team/TeamList.vue' }],
  },
];
