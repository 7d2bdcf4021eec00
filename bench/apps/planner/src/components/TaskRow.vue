<!-- One task in the list. -->
<script setup>
import { formatMinutes } from '@/text.js';

defineProps({ task: Object });
defineEmits(['toggle']);
</script>

<template>
  <li>
    <input type="checkbox" :checked="task.done" :aria-label="$t('list.markDone', { title: task.title })" @change="$emit('toggle')" />
    <RouterLink :to="`/tasks/${task.id}`">{{ task.title }}</RouterLink>
    <span :class="['priority', task.priority]">{{ $t(`priority.${task.priority}`) }}</span>
    <span>{{ formatMinutes(task.minutes) }}</span>
  </li>
</template>

<style scoped>
li {
  display: flex;
  gap: 1rem;
  padding: 0.5rem 0;
}

.high {
  color: #9a3412;
}
</style>
