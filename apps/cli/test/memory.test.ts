// Every algorithm, on every engine that runs it, stays within the memory that it asks for. Nothing here names one.

import { exampleJobs } from '@graphmill/algorithms'
import { ALGORITHM_NAMES } from '@graphmill/algorithms/internal'
import { enginesFor } from '@graphmill/runner/internal'
import { asFlag, option } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { workplace } from './support.js'

const SCALE = process.env.GRAPHMILL_TEST_THOROUGH ? 18 : 15
const place = workplace()
const made = {}

/** Imports the graph as it is and as a bipartite one, and resolves to the id of a hub. */
async function makeStores() {
  await place.json(`generate kron g.txt --scale ${SCALE} --weighted`)
  await place.json('import g.txt plain')
  await place.json('import g.txt sides --bipartite')
  return (await place.json('run pagerank plain --iterations 1')).top[0].id
}

describe.skipIf(process.platform !== 'linux')(`on a Kronecker graph of scale ${SCALE}`, () => {
  test.each(ALGORITHM_NAMES)('%s peaks below the least cap that it accepts', async (name) => {
    made.hub ??= await makeStores()
    const [, options] = exampleJobs(made.hub).find(([each]) => each === name)
    const flags = Object.entries(options).map(([key, value]) => ` ${asFlag(option(key, value))}`)
    for (const engine of await enginesFor({ algorithm: name, parameters: {} })) {
      const on = (store) =>
        `run ${name} ${store}${flags.join('')} --engine ${engine.name} --threads 2 --output r.tsv`
      const leastFor = async (line) =>
        /--memory (\d+)M or more/.exec((await place.run(`${line} --memory 1M`)).stderr)?.[1]
      // An algorithm that refuses the plain graph does so before it asks for memory.
      const plain = await leastFor(on('plain'))
      const line = on(plain ? 'plain' : 'sides')
      const mebibytes = Number(plain ?? (await leastFor(line)))
      const { peakBytes } = await place.measured(`${line} --memory ${mebibytes}M`)
      expect(peakBytes / 2 ** 20, engine.name).toBeLessThanOrEqual(mebibytes)
    }
  })
})
