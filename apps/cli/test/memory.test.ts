// Every algorithm, on every engine that runs it, stays within the memory that it is estimated to need. Nothing here names one.

import { join } from 'node:path'
import { createJob, exampleJobs } from '@graphmill/algorithms'
import { ALGORITHM_NAMES, ALGORITHMS } from '@graphmill/algorithms/internal'
import { enginesFor } from '@graphmill/runner/internal'
import { asFlag, option } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { describe, expect, test } from 'vitest'
import { workplace } from './support.js'

const isThorough = process.env.GRAPHMILL_TEST_THOROUGH
const [SCALE, CAP] = isThorough ? [18, '1G'] : [14, '256M']
const place = workplace()
const made = {}

/** Imports the graph as it is and as a bipartite one, and resolves to the id of a hub. */
async function makeStores() {
  await place.json(`generate kron g.txt --scale ${SCALE} --weighted`)
  await place.json('import g.txt plain')
  await place.json('import g.txt sides --bipartite')
  return (await place.json('run pagerank plain --iterations 1')).top[0].id
}

function takesPlainGraph(name, options) {
  const store = Store.open(join(place.folder, 'plain'))
  try {
    return Boolean(createJob(name, options, store))
  } catch {
    return false
  } finally {
    store.close()
  }
}

describe.skipIf(process.platform !== 'linux')(`on a Kronecker graph of scale ${SCALE}`, () => {
  test.each(ALGORITHM_NAMES)('%s peaks below its estimate', async (name) => {
    made.hub ??= await makeStores()
    const [, options] = exampleJobs(made.hub).find(([each]) => each === name)
    const flags = Object.entries(options).map(([key, value]) => ` ${asFlag(option(key, value))}`)
    // The bipartite graph has no cycle.
    const isPlain = takesPlainGraph(name, options) && !ALGORITHMS[name].refuseResult
    const store = isPlain ? 'plain' : 'sides'
    const [first, ...others] = await enginesFor({ algorithm: name, parameters: options })
    // In the usual run the other engines take turns, on half of the algorithms.
    const isDue = (_, index) =>
      isThorough || index === ALGORITHM_NAMES.indexOf(name) % (2 * others.length)
    for (const engine of [first, ...others.filter(isDue)]) {
      const line = `run ${name} ${store}${flags.join('')} --engine ${engine.name} --threads 2`
      const { peakBytes, estimatedBytes } = await place.measured(
        `${line} --memory ${CAP} --output r.tsv`,
      )
      expect(peakBytes, engine.name).toBeLessThanOrEqual(estimatedBytes)
    }
  })
})

test.skipIf(process.platform !== 'linux')(
  'an order for locality keeps the cap that its refusal names, and changes no answer',
  async () => {
    const { json, run, measured, text } = workplace()
    await json(`generate grid g.txt --scale ${SCALE + 4}`)
    await json('import g.txt store')
    const line = 'import store local --order locality --threads 2 --memory'
    const cap = Number(/--memory (\d+)M or more/.exec((await run(`${line} 90M`)).stderr)[1])
    expect((await measured(`${line} ${cap}M`)).peakBytes).toBeLessThanOrEqual(cap * 2 ** 20)
    for (const store of ['store', 'local'])
      await json(`run bfs ${store} --source 77 --direction both --codec byte --output ${store}.tsv`)
    expect(text('local.tsv') === text('store.tsv')).toBe(true)
  },
)
