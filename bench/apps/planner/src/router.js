// The app's routes.
import { createRouter, createWebHistory } from 'vue-router';
import TaskList from '@/views/TaskList.vue';

export const router = createRouter({
  history: createWebHistory(),
  routes: [
    { path: '/', component: TaskList },
    { path: '/tasks/new', component: () => import('@/views/NewTask.vue') },
    { path: '/tasks/:id', component: () => import('@/views/TaskDetail.vue'), props: true },
    { path: '/team', component: () => import('@/views/TeamList.vue') },
    { path: '/settings', component: () => import('@/views/UserSettings.vue') },
    { path: '/stats', component: () => import('@/views/TaskStats.vue') },
    { path: '/:rest(.*)', component: () => import('@/views/NotFound.vue') },
  ],
});
