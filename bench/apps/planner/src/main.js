// Mounts the app.
import { createApp } from 'vue';
import App from '@/App.vue';
import { t } from '@/i18n.js';
import { router } from '@/router.js';
import '@/components/progress-meter.js';
import '@/styles.css';

const app = createApp(App).use(router);
app.config.globalProperties.$t = t;
app.mount('#app');
