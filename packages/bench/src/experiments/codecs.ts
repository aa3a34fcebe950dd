// Ligra+: space and time by codec.

import { CODECS } from '@graphmill/engine/internal'
import { MIB, median } from '@graphmill/runtime/internal'
import { bars, figureOf, ratioBars, ratioOf } from '../figures.js'
import { chosenGraph, commonJobs } from '../graphs.js'
import { computeSeconds, type Job, type Lab } from '../lab.js'
import type { Table } from '../report.js'

export async function codecs(lab: Lab): Promise<Table[]> {
  const graph = await chosenGraph(lab, { undirected: true })
  const [pagerank, bfs] = await commonJobs(lab, graph)
  const byCodec = (job: Job, trials: number) =>
    lab.takeTurnsWith(CODECS, (codec) => lab.run(job, `--codec ${codec} --repeat ${trials}`))
  const [searches, ranks] = [await byCodec(bfs, 15), await byCodec(pagerank, 3)]
  const rows = CODECS.map((codec) => {
    const overRaw = (runs: typeof ranks) =>
      ratioOf(computeSeconds(runs[codec]), computeSeconds(runs.raw))
    return {
      codec,
      'lists, MiB': searches[codec][0].graphBytes / MIB,
      'raw / this': searches.raw[0].graphBytes / searches[codec][0].graphBytes,
      'prepare, s': median(searches[codec].map((run) => run.seconds.prepare)),
      'bfs, s': figureOf(computeSeconds(searches[codec])),
      'bfs / raw': overRaw(searches),
      'pagerank, s': figureOf(computeSeconds(ranks[codec])),
      'pagerank / raw': overRaw(ranks),
      'its peak, MiB': median(ranks[codec].map((run) => run.peakMebibytes)),
    }
  })
  return [
    {
      title: `Codecs on ${graph.name}`,
      note: 'The lists include their offsets. PageRank is ten rounds; on raw lists it may also keep a tiled copy.',
      rows,
      charts: [
        bars(['codec'], ['lists, MiB']),
        ratioBars(['codec'], ['bfs / raw', 'pagerank / raw'], 'time / raw'),
      ],
    },
  ]
}
