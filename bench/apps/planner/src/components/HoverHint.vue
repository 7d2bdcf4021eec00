<!-- Explains something while the pointer or the focus is on it. -->
<script setup>
import { ref } from 'vue';

defineProps({ label: String, text: String });
const shown = ref(false);
</script>

<template>
  <button type="button" :aria-label="label" @mouseenter="shown = true" @mouseleave="shown = false" @focus="shown = true" @blur="shown = false">?</button>
  <span v-if="shown" role="tooltip">{{ text }}</span>
</template>
