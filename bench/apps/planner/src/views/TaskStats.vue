<!-- Totals for a wall display. No page links here. -->
<script setup>
import { computed } from 'vue';
import { openTasks } from '@/store.js';
import { formatMinutes } from '@/text.js';

const left = computed(() => openTasks().reduce((sum, task) => sum + task.minutes, 0));
</script>

<template>
  <h1>{{ $t('stats.title') }}</h1>
  <p>{{ $t('stats.left', { time: formatMinutes(left) }) }}</p>
</template>
