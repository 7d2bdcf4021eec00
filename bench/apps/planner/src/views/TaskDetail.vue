<!-- One task and the editor for its notes. -->
<script setup>
import { computed } from 'vue';
import { useRouter } from 'vue-router';
import { t } from '@/i18n.js';
import { removeTask, tasks } from '@/store.js';
import { formatMinutes, renderNotes } from '@/text.js';
import NotFound from '@/views/NotFound.vue';

const props = defineProps({ id: String });
const router = useRouter();
const task = computed(() => tasks.find(({ id }) => id === props.id));

function remove() {
  if (!confirm(t('task.confirm'))) return;
  removeTask(task.value);
  router.push('/');
}
</script>

<template>
  <article v-if="task">
    <h1>{{ task.title }}</h1>
    <p>{{ $t('task.estimate', { time: formatMinutes(task.minutes) }) }}</p>
    <p v-if="task.blockedBy">{{ $t('task.blocked', { name: task.blockedBy }) }}</p>
    <label for="notes">{{ $t('task.notes') }}</label>
    <textarea id="notes" v-model="task.notes" placeholder="Some **bold** text" />
    <section :aria-label="$t('task.preview')" v-html="renderNotes(task.notes)" />
    <button type="button" @click="remove">{{ $t('task.delete') }}</button>
  </article>
  <NotFound v-else />
</template>
