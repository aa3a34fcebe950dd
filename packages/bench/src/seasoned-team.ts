// The process of the `programs` experiment: many programs take turns on one team of threads.

import { join } from 'node:path'
import { createJob, verify } from '@graphmill/algorithms'
import type { Options } from '@graphmill/algorithms/internal'
import { ProgramModule } from '@graphmill/engine'
import { ligra } from '@graphmill/ligra'
import { Team } from '@graphmill/runtime'
import { median } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { figureOf, ratioOf } from './figures.js'

const { store: path, source, threads, turns, folder } = JSON.parse(process.argv[2])
const store = Store.open(path)
const team = new Team({ threads })
const graph = await ligra.prepare(store, { team })

const CONTESTS: [module: string, algorithm: string, options: Options, trials: number][] = [
  ['ligra-bfs.mjs', 'bfs', { source }, 9],
  ['ligra-pagerank.mjs', 'pagerank', { iterations: 10 }, 1],
  ['portable-pagerank.mjs', 'pagerank', { iterations: 10 }, 1],
]

for (const other of ['wcc', 'cdlp', 'pagerank'])
  await graph.run(createJob(other, other === 'wcc' ? {} : { iterations: 1 }, store))
for (const other of ['bfs', 'sssp']) await graph.run(createJob(other, { source }, store))

const rows = []
for (const [module, algorithm, options, trials] of CONTESTS) {
  const builtIn = createJob(algorithm, options, store)
  const loaded = await ProgramModule.load(join(folder, module))
  const own = loaded.job(store.graph, {
    parameters: algorithm === 'bfs' ? {} : { damping: 0.85, ...options },
    source: builtIn.source,
  })
  verify(builtIn, await graph.run(own))
  const [theirs, ours]: number[][] = [[], []]
  async function secondsOf(job: typeof builtIn): Promise<number> {
    const seconds = []
    for (let trial = 0; trial < trials; trial++) {
      const result = await graph.run(job)
      seconds.push(result.seconds.compute)
      result.recycle?.()
    }
    return median(seconds)
  }
  for (let turn = 0; turn < turns; turn++) {
    theirs.push(await secondsOf(builtIn))
    ours.push(await secondsOf(own))
  }
  rows.push({
    module,
    'built in, s': figureOf(theirs),
    'module, s': figureOf(ours),
    'module / built in': ratioOf(ours, theirs),
  })
}
process.stdout.write(JSON.stringify(rows))
await team.close()
