// Regressions of the planner whose result looks sound.
export default [
  {
    id: 'planner-open-is-all',
    app: 'planner',
    kind: 'silent',
    what: '"Open" shows the finished tasks too.',
    edits: [{ file: 'src/views/TaskList.vue', from: 'open: (task) => !task.done', to: 'open: (task) => !task.isDone' }],
  },
  {
    id: 'planner-time-left',
    app: 'planner',
    kind: 'silent',
    what: 'The time left counts only the longest task.',
    edits: [{ file: 'src/views/TaskStats.vue', from: 'sum + task.minutes', to: 'Math.max(sum, task.minutes)' }],
  },
  {
    id: 'planner-hours-floored',
    app: 'planner',
    kind: 'silent',
    what: 'Hours are rounded down.',
    edits: [{ file: 'src/text.js', from: '(minutes / 60).toFixed(1)', to: 'Math.floor(minutes / 60).toFixed(1)' }],
  },
  {
    id: 'planner-team-order',
    app: 'planner',
    kind: 'silent',
    what: 'The team is listed backwards.',
    edits: [
      {
        file: 'src/views/TeamList.vue',
        from: 'people.value = await response.json();',
        to: 'people.value = (await response.json()).reverse();',
      },
    ],
  },
  {
    id: 'planner-progress-inverted',
    app: 'planner',
    kind: 'silent',
    what: 'The meter counts the open tasks as done.',
    edits: [
      {
        file: 'src/views/TaskList.vue',
        from: ':done="tasks.length - openTasks().length"',
        to: ':done="openTasks().length"',
      },
    ],
  },
  {
    id: 'planner-born-done',
    app: 'planner',
    kind: 'silent',
    what: 'A new task is finished already.',
    edits: [
      {
        file: 'src/store.js',
        from: 'id: crypto.randomUUID(), done: false',
        to: 'id: crypto.randomUUID(), done: !task.done',
      },
    ],
  },
];
