// V-Part: beside GridGraph, beside its baseline, and where the vertex values do not fit.

import { MIB, median } from '@graphmill/runtime'
import type { Lab, Measured, Table } from '../lab.js'
import { GridGraph } from '../peers/gridgraph.js'

const ROUNDS = '10'
const PARTITIONS = [1, 2, 4, 8, 16, 32]

interface Job {
  algorithm: string
  options: string[]
  /** The same for GridGraph. */
  args: string[]
}

export async function vpart(lab: Lab): Promise<Table[]> {
  await lab.graphmill(`generate kron graph.el --scale ${lab.options.scale}`)
  await lab.graphmill('import graph.el store')
  const source = lab.firstSource('graph.el')
  const jobs = [
    { algorithm: 'pagerank', options: ['--iterations', ROUNDS], args: [ROUNDS] },
    { algorithm: 'bfs', options: ['--source', source], args: [source] },
    { algorithm: 'wcc', options: [], args: [] },
  ]
  return [await besideGridGraph(lab, jobs), await byStrategy(lab, jobs), await beyondMemory(lab)]
}

const onVpart = (lab: Lab, { algorithm, options }: Job, ...more: string[]) =>
  lab.graphmill(`run ${algorithm} store --engine vpart --memory ${lab.options.memoryBytes}`, {
    more: [...options, ...more],
  })

const splitOf = ({ splitSeconds }: Measured) => ({
  'I/O, s': splitSeconds.io,
  'compute, s': splitSeconds.compute,
  'mirrors, s': splitSeconds.mirrors,
})

async function besideGridGraph(lab: Lab, jobs: Job[]): Promise<Table> {
  const { gridgraph, scale, turns } = lab.options
  const peer = gridgraph === undefined ? undefined : new GridGraph(lab, gridgraph)
  await peer?.prepare('graph.el', 2 ** scale)
  const rows = []
  for (const cache of (await lab.evict('store')) ? ['warm', 'cold'] : ['warm']) {
    for (const job of jobs) {
      const pairs: number[][] = []
      // A first turn builds the layout and warms the cache, and does not count.
      for (let turn = cache === 'warm' ? -1 : 0; turn < turns; turn++) {
        if (cache === 'cold') await lab.evict('store')
        const { seconds } = await onVpart(lab, job)
        if (cache === 'cold' && peer) await lab.evict(peer.dataFolder)
        const theirs = (await peer?.run(job.algorithm, ...job.args)) ?? Number.NaN
        if (turn >= 0) pairs.push([seconds.compute, theirs])
      }
      const ratios = pairs.map(([ours, theirs]) => theirs / ours)
      rows.push({
        algorithm: job.algorithm,
        cache,
        'vpart, s': median(pairs.map(([ours]) => ours)),
        'GridGraph, s': peer && median(pairs.map(([, theirs]) => theirs)),
        'GridGraph / vpart': peer && median(ratios),
        lowest: peer && Math.min(...ratios),
        highest: peer && Math.max(...ratios),
      })
    }
  }
  return { title: `Beside GridGraph${peer ? '' : ' (which is absent: pass --gridgraph)'}`, rows }
}

async function byStrategy(lab: Lab, jobs: Job[]): Promise<Table> {
  const rows = []
  for (const job of jobs) {
    await lab.graphmill(`run ${job.algorithm} store --engine ligra --output expected.tsv`, {
      more: job.options,
    })
    const counts = job.algorithm === 'pagerank' ? PARTITIONS : [1, 8]
    for (const setting of [
      ...counts.map((count) => `--partitions ${count}`),
      '--strategy sort-reduce',
    ]) {
      const run = await onVpart(lab, job, ...setting.split(' '), '--output', 'actual.tsv')
      await lab.expectSameResults('actual.tsv', 'expected.tsv')
      rows.push({
        algorithm: job.algorithm,
        setting,
        replication: run.replicationFactor,
        'overhead, %': run.spaceOverhead && 100 * run.spaceOverhead,
        'all, s': run.seconds.compute,
        ...splitOf(run),
        'written, MiB': run.io.bytesWritten / MIB,
      })
    }
  }
  return { title: 'By partitions, and beside sort-reduce', rows }
}

/** From the text file, with the engine left to choose, so the peak covers everything. */
async function beyondMemory(lab: Lab): Promise<Table> {
  const { scale, memoryBytes } = lab.options
  await lab.graphmill(`generate uniform wide.el --scale ${scale + 3} --edge-factor 2`)
  const job = `run pagerank wide.el --iterations ${ROUNDS}`
  await lab.graphmill(`${job} --engine ligra --output expected.tsv`)
  // A small graph would be given to ligra.
  const engine = 8 * 2 ** (scale + 3) < memoryBytes / 2 ? 'vpart' : 'auto'
  const run = await lab.graphmill(
    `${job} --engine ${engine} --memory ${memoryBytes} --output actual.tsv`,
  )
  await lab.expectSameResults('actual.tsv', 'expected.tsv')
  const row = {
    engine: run.engine,
    vertices: run.vertices,
    partitions: run.partitions,
    replication: run.replicationFactor,
    'import, s': run.seconds.import,
    'layout, s': run.seconds.prepare,
    ...splitOf(run),
    'whole, s': run.wallSeconds,
    'peak, MiB': run.peakMebibytes,
  }
  return {
    title: `PageRank from a uniform file of scale ${scale + 3} to a written result, with --memory ${memoryBytes / MIB}M`,
    rows: [row],
  }
}
