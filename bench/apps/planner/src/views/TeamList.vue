<!-- The team, fetched when the page opens. -->
<script setup>
import { onMounted, ref } from 'vue';

const people = ref();
const failed = ref(false);

onMounted(async () => {
  try {
    const response = await fetch('/data/team.json');
    if (!response.ok) throw new Error(`The server answered ${response.status}`);
    people.value = await response.json();
  } catch {
    failed.value = true;
  }
});
</script>

<template>
  <h1>{{ $t('nav.team') }}</h1>
  <p v-if="failed" role="alert">{{ $t('team.failed') }}</p>
  <p v-else-if="!people" aria-busy="true">{{ $t('team.loading') }}</p>
  <ul v-else>
    <li v-for="person in people" :key="person.id">{{ person.name }}, {{ person.role }}: {{ $t('team.hours', { hours: person.hours }) }}</li>
  </ul>
</template>
