// V-Part: beside GridGraph, beside the disk's own speed, and where the vertex values do not fit.

import { MIB } from '@graphmill/runtime/internal'
import { bars, figureOf, lines, ratioOf } from '../figures.js'
import { evict, layoutOf, removeLayouts, secondsToRead, whileEvicting } from '../files.js'
import { type BenchGraph, commonJobs, generate, pagerankOn } from '../graphs.js'
import { computeSeconds, type Job, type Lab, type Measured } from '../lab.js'
import { GridGraph } from '../peers/gridgraph.js'
import type { Table } from '../report.js'
import { flagsOf } from './engines.js'

const PARTITIONS = [1, 2, 4, 8, 16, 32]
/** All that this graph needs, and the paper's own number. */
const COMPARED = [1, 8]

export async function vpart(lab: Lab): Promise<Table[]> {
  const peer = GridGraph.find(lab)
  const graph = await generate(lab)
  const jobs = await commonJobs(lab, graph)
  return [
    await besideGridGraph(lab, graph, jobs, peer),
    ...(await fromDisk(lab, graph, jobs[0])),
    await byPartitions(lab, jobs[0]),
    await beyondMemory(lab),
  ]
}

const onVpart = (lab: Lab, job: Job, flags = '') =>
  lab.run(job, `${flagsOf(lab, 'vpart')} ${flags}`)

const splitOf = ({ splitSeconds }: Measured) => ({
  'I/O, s': splitSeconds.io,
  'compute, s': splitSeconds.compute,
  'mirrors, s': splitSeconds.mirrors,
})

async function besideGridGraph(
  lab: Lab,
  graph: BenchGraph,
  jobs: Job[],
  peer?: GridGraph,
): Promise<Table> {
  await peer?.prepare(graph.file, 2 ** lab.options.scale)
  const rows = []
  for (const cache of (await evict(lab, graph.store)) ? ['warm', 'cold'] : ['warm']) {
    for (const job of jobs) {
      const from =
        <Value>(folder: string, run: () => Promise<Value>) =>
        async () => {
          if (cache === 'cold') await evict(lab, folder)
          return run()
        }
      // The rounds or the source.
      const args = job.options?.at(-1)?.split('=').slice(-1) ?? []
      const rivals = {
        ours: from(graph.store, () => onVpart(lab, job)),
        parted: from(graph.store, () => onVpart(lab, job, `--partitions ${COMPARED[1]}`)),
        theirs: peer && from(peer.dataFolder, () => peer.run(job.algorithm, ...args)),
      }
      // A first turn builds the layout and warms the cache, and does not count.
      if (cache === 'warm') for (const rival of Object.values(rivals)) await rival?.()
      const { ours, parted, theirs } = await lab.takeTurns(rivals)
      rows.push({
        algorithm: job.algorithm,
        cache,
        'vpart, s': figureOf(computeSeconds(ours)),
        'partitioned, s': figureOf(computeSeconds(parted)),
        'GridGraph, s': figureOf(theirs),
        'GridGraph / vpart': ratioOf(theirs, computeSeconds(ours)),
        'GridGraph / partitioned': ratioOf(theirs, computeSeconds(parted)),
      })
    }
  }
  return {
    title: `vpart beside GridGraph on ${graph.name}`,
    note: `vpart has the fewest partitions that fit, and then ${COMPARED[1]}.`,
    rows,
    charts: [
      bars(['algorithm', 'cache'], ['vpart, s', 'partitioned, s', 'GridGraph, s'], 'compute, s'),
    ],
  }
}

async function byPartitions(lab: Lab, job: Job): Promise<Table> {
  const rows = []
  for (const partitions of PARTITIONS) {
    const run = await onVpart(lab, job, `--partitions ${partitions}`)
    rows.push({
      partitions,
      replication: run.replicationFactor,
      'overhead, %': run.spaceOverhead && 100 * run.spaceOverhead,
      ...splitOf(run),
      'all, s': run.seconds.compute,
    })
  }
  const by = 'partitions'
  return {
    title: 'Ten rounds of PageRank by partitions',
    rows,
    charts: [
      lines(by, ['replication'], 'replication factor'),
      lines(by, ['I/O, s', 'compute, s', 'mirrors, s'], 's'),
    ],
  }
}

/** Its pages are dropped again and again, so each round reads the disk, as it would for a graph beyond the memory. */
async function fromDisk(lab: Lab, { store }: BenchGraph, job: Job): Promise<Table[]> {
  if (!(await evict(lab, store))) return []
  const rows = []
  for (const partitions of COMPARED) {
    const flags = `--partitions ${partitions}`
    removeLayouts(lab, store)
    const { layoutBytes } = await onVpart(lab, job, flags)
    const layout = layoutOf(lab, store, `-parts${partitions}-`)
    const { runs, disk } = await lab.takeTurns({
      runs: () => whileEvicting(lab, layout, () => onVpart(lab, job, flags)),
      disk: async () => layoutBytes / (await secondsToRead(lab, layout)) / 1e6,
    })
    const ours = runs.map(
      ({ diskBytes = Number.NaN, seconds }) => diskBytes / seconds.compute / 1e6,
    )
    rows.push({
      partitions,
      'edges, MB/s': figureOf(
        runs.map(({ io, seconds }) => io.edgeBytesRead / seconds.compute / 1e6),
      ),
      'from the disk, MB/s': figureOf(ours),
      'dd, MB/s': figureOf(disk),
      'from the disk / dd': ratioOf(ours, disk),
    })
  }
  const note =
    'The system counts what came from the disk, since a short round may find pages that were not yet dropped. dd reads the same file from a cold cache.'
  return [{ title: 'Ten rounds of PageRank, each from the disk', note, rows }]
}

/** From the text file, with the engine left to choose, so the peak covers everything. */
async function beyondMemory(lab: Lab): Promise<Table> {
  const { memoryBytes } = lab.options
  const graph = await generate(lab, { kind: 'uniform', smallerBy: -3, edgeFactor: 2 })
  // A small graph would be given to ligra.
  const engine = 8 * graph.info.vertices < memoryBytes / 2 ? 'vpart' : 'auto'
  const run = await lab.run(pagerankOn(graph), `--engine ${engine} --memory ${memoryBytes}`, {
    file: graph.file,
  })
  const row = {
    engine: run.engine,
    vertices: run.vertices,
    partitions: run.partitions,
    'import, s': run.seconds.import,
    'layout, s': run.seconds.prepare,
    'rounds, s': run.seconds.compute,
    'whole, s': run.wallSeconds,
    'peak, MiB': run.peakMebibytes,
  }
  return {
    title: `PageRank from the text of ${graph.name} to a written result, with --memory ${memoryBytes / MIB}M`,
    rows: [row],
  }
}
