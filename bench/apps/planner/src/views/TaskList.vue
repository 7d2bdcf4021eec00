<!-- The tasks, filtered by state. -->
<script setup>
import { computed, ref } from 'vue';
import HoverHint from '@/components/HoverHint.vue';
import TaskRow from '@/components/TaskRow.vue';
import { openTasks, settings, tasks } from '@/store.js';

const FILTERS = { all: () => true, open: (task) => !task.done, done: (task) => task.done };
const filter = ref('all');
const shown = computed(() => tasks.filter(FILTERS[filter.value]));
</script>

<template>
  <h1>{{ $t('list.title', { name: settings.name }) }}</h1>
  <p>
    <progress-meter :done="tasks.length - openTasks().length" :total="tasks.length" />
    <HoverHint :label="$t('list.aboutProgress')" :text="$t('list.progressHint')" />
  </p>
  <fieldset>
    <legend>{{ $t('list.show') }}</legend>
    <label v-for="name in Object.keys(FILTERS)" :key="name">
      <input v-model="filter" type="radio" name="filter" :value="name" /> {{ $t(`list.${name}`) }}
    </label>
  </fieldset>
  <ul :aria-label="$t('nav.tasks')">
    <TaskRow v-for="task in shown" :key="task.id" :task="task" @toggle="task.done = !task.done" />
  </ul>
  <RouterLink to="/tasks/new">{{ $t('form.title') }}</RouterLink>
</template>
