// A message that shows for a few seconds.
import { ref } from 'vue';

export const toast = ref('');

let timer;

export function showToast(message) {
  toast.value = message;
  clearTimeout(timer);
  timer = setTimeout(() => {
    toast.value = '';
  }, 4000);
}
