// The BiShard paper's experiments: PageRank beside PSW, by intervals and by threads.

import { figureOf, lines, ratioOf } from '../figures.js'
import { chosenGraph, pagerankOn } from '../graphs.js'
import { computeSeconds, type Lab } from '../lab.js'
import type { Table } from '../report.js'
import { threadCounts } from './scaling.js'

const INTERVALS = [4, 16, 64, 256]
const ROUNDS = 5

export async function bishard(lab: Lab): Promise<Table[]> {
  const graph = await chosenGraph(lab)
  const job = pagerankOn(graph, ROUNDS)

  async function race(intervals: number, threads: number) {
    const runs = await lab.takeTurnsWith(['psw', 'bishard'], (engine) =>
      lab.run(job, `--engine ${engine} --partitions ${intervals}`, { threads }),
    )
    return {
      intervals,
      threads,
      'psw, s': figureOf(computeSeconds(runs.psw)),
      'bishard, s': figureOf(computeSeconds(runs.bishard)),
      'psw / bishard': ratioOf(computeSeconds(runs.psw), computeSeconds(runs.bishard)),
      "psw's reads": runs.psw[0].io.edgeReads,
      "bishard's reads": runs.bishard[0].io.edgeReads,
    }
  }

  const [byIntervals, byThreads] = [[], []] as Table['rows'][]
  for (const intervals of INTERVALS) byIntervals.push(await race(intervals, lab.options.threads))
  for (const threads of threadCounts(lab)) byThreads.push(await race(INTERVALS[1], threads))
  const timeBy = (column: string) => lines(column, ['psw, s', 'bishard, s'], 'compute, s')
  return [
    {
      title: `Five rounds of PageRank on ${graph.name}, by intervals`,
      note: 'A read is one contiguous range of a shard.',
      rows: byIntervals,
      charts: [
        timeBy('intervals'),
        { ...lines('intervals', ["psw's reads", "bishard's reads"], 'reads'), logarithmic: true },
      ],
    },
    { title: 'The same, by threads', rows: byThreads, charts: [timeBy('threads')] },
  ]
}
