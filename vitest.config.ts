import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{apps,packages}/*/test/**/*.test.ts'],
    // Tests wait for files and processes so often that every core can have a worker.
    maxWorkers: '100%',
    // Tests start thread teams of their own; the limit only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Workers run built JavaScript, so tests load the very same files, untransformed.
    server: { deps: { external: [/\/dist\//] } },
  },
})
