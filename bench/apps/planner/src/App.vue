<!-- The frame around every page. -->
<script setup>
import { useRouter } from 'vue-router';
import PageFooter from '@/components/PageFooter.vue';
import { toast } from '@/toast.js';

const team = import.meta.env.TEAM;
const router = useRouter();
const SHORTCUTS = { n: '/tasks/new' };

addEventListener('keydown', (event) => {
  const typing = event.target.matches('input, textarea, select');
  if (!typing && SHORTCUTS[event.key]) router.push(SHORTCUTS[event.key]);
});
</script>

<template>
  <header>
    <strong>{{ team }}</strong>
    <nav :aria-label="$t('nav.label')">
      <RouterLink to="/">{{ $t('nav.tasks') }}</RouterLink>
      <RouterLink to="/team">{{ $t('nav.team') }}</RouterLink>
      <RouterLink to="/settings">{{ $t('nav.settings') }}</RouterLink>
    </nav>
  </header>
  <main><RouterView /></main>
  <p v-if="toast" role="status" class="toast">{{ toast }}</p>
  <PageFooter />
</template>
