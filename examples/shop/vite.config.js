import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [react()],
  server: {
    port: Number(process.env.PORT ?? 4100),
    strictPort: true,
    proxy: { '/api': `http://localhost:${process.env.API_PORT ?? 4101}` },
  },
});
