import tailwindcss from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { notices } from './scripts/notices.ts';

// Styles may be inline because the editor writes its own. Scripts may not.
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** What only a hosted copy has. The development server needs inline scripts, and a preview card a whole address. */
const hosting: Plugin = {
  name: 'hosting',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY }, injectTo: 'head-prepend' },
    {
      tag: 'meta',
      attrs: { property: 'og:image', content: `${process.env.SANDGLASS_URL?.replace(/\/?$/, '/') ?? ''}preview.png` },
      injectTo: 'head',
    },
  ],
};

const offline = VitePWA({
  injectRegister: false,
  manifest: false,
  workbox: {
    globPatterns: ['**/*'],
    globIgnores: ['preview.png'],
    inlineWorkboxRuntime: true,
    clientsClaim: true,
    ignoreURLParametersMatching: [/./],
    navigateFallback: null,
  },
});

/** `JSON.parse` reads a table several times sooner than it compiles as code. */
const TABLES = { stringify: true, namedExports: false };

const siteNotices = notices([
  '@fontsource-variable/inter',
  '@fontsource-variable/jetbrains-mono',
  'tailwindcss',
  'workbox-core',
]);

const site: ViteUserConfig = {
  // Relative addresses let dist/ be served from any sub-path.
  base: './',
  plugins: [react(), tailwindcss(), hosting, siteNotices.write, offline],
  json: TABLES,
  worker: { format: 'es', plugins: () => [siteNotices.gather()] },
  // The large chunks are tables, which load on demand.
  build: { assetsInlineLimit: 0, reportCompressedSize: false, chunkSizeWarningLimit: 1000 },
  // Vite's scan does not enter a worker, and finding its libraries late would reload the page.
  optimizeDeps: { entries: ['index.html', 'src/ui/worker/*.ts'] },
  test: {
    include: ['src/**/*.test.ts'],
    testTimeout: 60_000,
    setupFiles: ['test/seed.ts'],
    // The core keeps no state, so test files can share what a worker has loaded.
    isolate: false,
    maxWorkers: '100%',
  },
};

/** start.ts loads the program itself, and so must be told its chunk's name. */
const nameMainChunk: Plugin = {
  name: 'name-main-chunk',
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter((each) => each.type === 'chunk');
    const [start, main] = ['sandglass', 'main'].map((entry) =>
      chunks.find(({ name, isEntry }) => isEntry && name === entry),
    );
    if (start && main) start.code = start.code.replace('MAIN_CHUNK', JSON.stringify(`./${main.fileName}`));
  },
};

/** Commander loads it for subcommands that are executables, and there are none. It would bring in Node's sockets. */
const spareChildProcess: Plugin = {
  name: 'spare-child-process',
  transform: (code, id) =>
    id.includes('/commander/') ? code.replace("require('node:child_process')", 'undefined') : null,
};

// CommonJS, because Node starts it sooner.
const executable: ViteUserConfig = {
  publicDir: false,
  plugins: [nameMainChunk, spareChildProcess, notices().write],
  ssr: { noExternal: true },
  json: TABLES,
  // Its Node build loads worker threads, which are not used.
  resolve: { alias: { fflate: 'fflate/browser' } },
  build: {
    outDir: 'build',
    target: 'node20',
    minify: true,
    rolldownOptions: {
      input: { sandglass: 'src/cli/start.ts', main: 'src/cli/main.ts' },
      output: {
        format: 'cjs',
        // One other character would double a chunk's size in memory.
        charset: 'ascii',
        dynamicImportInCjs: false,
        entryFileNames: ({ name }) => (name === 'main' ? '[name]-[hash].cjs' : '[name].cjs'),
        chunkFileNames: '[name]-[hash].cjs',
      },
    },
  },
};

export default defineConfig(({ isSsrBuild }) => (isSsrBuild ? executable : site));
