// Tasks and settings, kept in local storage.
import { reactive, watch } from 'vue';

function stored(key, initial) {
  const state = reactive(JSON.parse(localStorage.getItem(key)) ?? initial);
  watch(state, () => localStorage.setItem(key, JSON.stringify(state)));
  return state;
}

export const settings = stored('settings', { language: 'en', name: 'Sam' });

export const tasks = stored('tasks', [
  {
    id: 'a1',
    title: 'Sketch the home page',
    priority: 'high',
    minutes: 90,
    done: false,
    notes: 'Start with **mobile**.',
  },
  { id: 'b2', title: 'Order business cards', priority: 'low', minutes: 15, done: true, notes: '' },
  { id: 'c3', title: 'Interview five customers', priority: 'normal', minutes: 300, done: false, notes: '' },
  { id: 'd4', title: 'Renew the domain', priority: 'normal', minutes: 10, done: false, notes: '', blockedBy: 'Kofi' },
]);

export function addTask(task) {
  tasks.push({ ...task, id: crypto.randomUUID(), done: false, notes: '' });
}

export function removeTask(task) {
  tasks.splice(tasks.indexOf(task), 1);
}

export const openTasks = () => tasks.filter((task) => !task.done);
