<!-- A running clock and a random tip. -->
<script setup>
import { ref } from 'vue';

const tip = Math.ceil(Math.random() * 3);
const now = ref(new Date());
setInterval(() => {
  now.value = new Date();
}, 1000);
</script>

<template>
  <footer>
    <time>{{ now.toLocaleTimeString('en-GB') }}</time>
    <p>{{ $t(`tips.${tip}`) }}</p>
  </footer>
</template>
