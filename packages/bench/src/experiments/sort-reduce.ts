// V-Part beside the baseline of its paper. Naming a strategy makes both run the same program.

import { bars, figureOf, lines, ratioOf } from '../figures.js'
import { commonJobs, generate, pagerankOn } from '../graphs.js'
import { computeSeconds, type Job, type Lab } from '../lab.js'
import type { Table } from '../report.js'
import { flagsOf } from './engines.js'

const EDGE_FACTORS = [8, 16, 24, 32]
/** The paper's own number. */
const PARTITIONS = 8
const ROUNDS = 3

export async function sortReduce(lab: Lab): Promise<Table[]> {
  return [await byAlgorithm(lab), await byEdgeFactor(lab)]
}

async function compare(lab: Lab, job: Job) {
  const run = (flags: string) => () => lab.run(job, `${flagsOf(lab, 'vpart')} --strategy ${flags}`)
  const { parted, sorted } = await lab.takeTurns({
    parted: run(`partition --partitions ${PARTITIONS}`),
    sorted: run('sort-reduce'),
  })
  return {
    'vpart, s': figureOf(computeSeconds(parted)),
    'sort-reduce, s': figureOf(computeSeconds(sorted)),
    'sorting, %': figureOf(sorted.map((each) => (100 * each.sortSeconds) / each.seconds.compute)),
    'sort-reduce / vpart': ratioOf(computeSeconds(sorted), computeSeconds(parted)),
  }
}

async function byAlgorithm(lab: Lab): Promise<Table> {
  const graph = await generate(lab)
  const rows = []
  for (const job of await commonJobs(lab, graph, ROUNDS))
    rows.push({ algorithm: job.algorithm, ...(await compare(lab, job)) })
  return {
    title: `vpart with ${PARTITIONS} partitions beside sort-reduce, on ${graph.name}`,
    note: `PageRank is ${ROUNDS} rounds. Sorting includes combining and merging the sorted runs, but not their I/O.`,
    rows,
    charts: [bars(['algorithm'], ['vpart, s', 'sort-reduce, s'], 'compute, s')],
  }
}

async function byEdgeFactor(lab: Lab): Promise<Table> {
  const rows = []
  for (const edgeFactor of EDGE_FACTORS) {
    const graph = await generate(lab, { edgeFactor, smallerBy: 1 })
    const figures = await compare(lab, pagerankOn(graph, ROUNDS))
    rows.push({ 'edge factor': edgeFactor, edges: graph.info.edges, ...figures })
  }
  return {
    title: `${ROUNDS} rounds of PageRank by edge factor, on half as many vertices`,
    rows,
    charts: [
      lines('edge factor', ['vpart, s', 'sort-reduce, s'], 'compute, s'),
      lines('edge factor', ['sorting, %'], "share of sort-reduce's time, %"),
    ],
  }
}
