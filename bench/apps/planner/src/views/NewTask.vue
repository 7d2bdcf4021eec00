<!-- Makes a task in three steps: its title, its size, a last look. -->
<script setup>
import { reactive, ref } from 'vue';
import { useRouter } from 'vue-router';
import { t } from '@/i18n.js';
import { addTask, tasks } from '@/store.js';
import { formatMinutes } from '@/text.js';
import { showToast } from '@/toast.js';

const LONGEST = 480;
const router = useRouter();
const task = reactive({ title: '', priority: 'normal', minutes: 30 });
const step = ref(1);
const error = ref('');

function problem() {
  if (task.title.length < 3) return t('form.tooShort');
  if (tasks.some(({ title }) => title === task.title)) return t('form.duplicate');
  if (!(task.minutes >= 1 && task.minutes <= LONGEST)) return t('form.range', { most: LONGEST });
  return '';
}

function next() {
  error.value = problem();
  if (error.value) return;
  if (step.value++ < 3) return;
  addTask(task);
  showToast(t('form.created'));
  router.push('/');
}
</script>

<template>
  <h1>{{ $t('form.title') }}</h1>
  <form novalidate @submit.prevent="next">
    <label v-if="step === 1">{{ $t('form.name') }} <input v-model.trim="task.title" /></label>
    <template v-else-if="step === 2">
      <label>{{ $t('form.minutes') }} <input v-model="task.minutes" type="number" /></label>
      <label for="priority">{{ $t('form.priority') }}</label>
      <select id="priority" v-model="task.priority">
        <option v-for="name in ['low', 'normal', 'high']" :key="name" :value="name">{{ $t(`priority.${name}`) }}</option>
      </select>
    </template>
    <p v-else>{{ task.title }}, {{ formatMinutes(task.minutes) }}</p>
    <p v-if="error" role="alert">{{ error }}</p>
    <button type="submit">{{ $t(step < 3 ? 'form.next' : 'form.create') }}</button>
  </form>
</template>
