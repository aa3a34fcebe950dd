// The process of the `programs` experiment: many programs take turns on one team of threads.

import { join } from 'node:path'
import { createJob, type Options, verify } from '@graphmill/algorithms'
import { ProgramModule } from '@graphmill/engine'
import { ligra } from '@graphmill/ligra'
import { median, Team } from '@graphmill/runtime'
import { Store } from '@graphmill/shard-format'

const { store: path, threads, turns, folder } = JSON.parse(process.argv[2])
const store = Store.open(path)
const team = new Team({ threads })
const graph = await ligra.prepare(store, { team })
const source = store.ids.idOf(store.rankOfVertex(store.graph.vertices >>> 1))

const CONTESTS: [module: string, algorithm: string, options: Options, trials: number][] = [
  ['ligra-bfs.mjs', 'bfs', { source }, 5],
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
  const { source: _, ...given } = options
  const own = loaded.job(store.graph, {
    parameters: { damping: 0.85, ...given },
    source: builtIn.source,
  })
  verify(builtIn, await graph.run(own))
  const pairs: number[][] = []
  const secondsOf = async (job: typeof builtIn) => (await graph.run(job)).seconds.compute
  for (let turn = 0; turn < turns * trials; turn++)
    pairs.push([await secondsOf(builtIn), await secondsOf(own)])
  rows.push({
    module,
    'built in, s': median(pairs.map(([seconds]) => seconds)),
    'module, s': median(pairs.map(([, seconds]) => seconds)),
    'module / built in': median(pairs.map(([theirs, ours]) => ours / theirs)),
  })
}
process.stdout.write(JSON.stringify(rows))
await team.close()
