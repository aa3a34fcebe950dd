import { defineConfig } from 'vitest/config'

/** These pass through every compiled loop that has a JavaScript form. */
const ON_BOTH_LOOPS = [
  'packages/shard-format/test/build.test.ts',
  'packages/graph-io/test/{columnar,conditions,plain-rows,results,tables,temporary-store}.test.ts',
]

export default defineConfig({
  test: {
    // Tests wait for files and processes so often that every core can have a worker.
    maxWorkers: '100%',
    // Tests start thread teams of their own; the limit only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Workers run built JavaScript, so tests load the very same files, untransformed.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      { extends: true, test: { name: 'all', include: ['{apps,packages}/*/test/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'javascript',
          include: ON_BOTH_LOOPS,
          env: { GRAPHMILL_LOOPS: 'javascript' },
        },
      },
    ],
  },
})
