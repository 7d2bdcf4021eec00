<!-- The user's name and language, and the list of shortcuts in a frame. -->
<script setup>
import { reactive } from 'vue';
import { t } from '@/i18n.js';
import { settings } from '@/store.js';
import { showToast } from '@/toast.js';

const form = reactive({ ...settings });

function save() {
  Object.assign(settings, form);
  showToast(t('settings.saved'));
}
</script>

<template>
  <h1>{{ $t('nav.settings') }}</h1>
  <form @submit.prevent="save">
    <label>{{ $t('settings.name') }} <input v-model="form.name" required /></label>
    <label for="language">{{ $t('settings.language') }}</label>
    <select id="language" v-model="form.language">
      <option value="en">English</option>
      <option value="de">Deutsch</option>
    </select>
    <button type="submit">{{ $t('settings.save') }}</button>
  </form>
  <iframe src="/shortcuts.html" :title="$t('settings.shortcuts')" />
</template>
