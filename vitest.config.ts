import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

/** These pass through every compiled loop that has a JavaScript form. */
const ON_BOTH_LOOPS = [
  'packages/shard-format/test/build.test.ts',
  'packages/graph-io/test/{columnar,conditions,parquet-writing,plain-rows,results,tables,temporary-store}.test.ts',
]

/** Vitest starts the largest files first, and these are small but long. Last, they would leave cores idle. */
const LONGEST = [
  /install\.test/,
  /\/(manual|faults|cases|memory|disk-engines|properties|tables)\.test/,
  /conformance\.test/,
]

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const placeOf = ({ moduleId }: TestSpecification) =>
      [...LONGEST, /./].findIndex((pattern) => pattern.test(moduleId))
    return (await super.sort(files)).sort((a, b) => placeOf(a) - placeOf(b))
  }
}

export default defineConfig({
  test: {
    // With only a worker for each core, the cores wait for disks and processes a tenth of the time.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: LongestFirst },
    // Reading certificates triples the time that Node takes to start. Only the test of installing needs them.
    env: {
      NODE_EXTRA_CA_CERTS: '',
      GRAPHMILL_TEST_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '',
    },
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
