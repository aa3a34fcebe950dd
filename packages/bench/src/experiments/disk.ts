// psw and bishard under a memory cap, and psw beside GraphChi.

import { MIB } from '@graphmill/runtime/internal'
import { bars, figureOf, ratioOf } from '../figures.js'
import { type BenchGraph, commonJobs, generate, pagerankOn } from '../graphs.js'
import { computeSeconds, type Lab } from '../lab.js'
import { findGraphChi } from '../peers/graphchi.js'
import type { Table } from '../report.js'
import { flagsOf } from './engines.js'

const ROUNDS = 5

export async function disk(lab: Lab): Promise<Table[]> {
  const peer = findGraphChi(lab)
  const graph = await generate(lab)
  // From the text file each time, so that the peak covers import, layout, run and output.
  const rows = []
  for (const job of await commonJobs(lab, graph, ROUNDS)) {
    for (const engine of ['psw', 'bishard']) {
      const run = await lab.run(job, flagsOf(lab, engine), { file: graph.file })
      rows.push({
        algorithm: job.algorithm,
        engine,
        partitions: run.partitions,
        'layout, s': run.seconds.prepare,
        'compute, s': run.seconds.compute,
        'edge reads': run.io.edgeReads,
        'read, MiB': run.io.bytesRead / MIB,
        'written, MiB': run.io.bytesWritten / MIB,
        'peak, MiB': run.peakMebibytes,
      })
    }
  }
  return [
    {
      title: `From the text of ${graph.name} to a written result, with --memory ${lab.options.memoryBytes / MIB}M`,
      rows,
      charts: [bars(['algorithm', 'engine'], ['layout, s', 'compute, s'], 's')],
    },
    await besideGraphChi(lab, graph, peer),
  ]
}

/** Both get the same passes over the graph: one to initialise, and then the rounds. */
async function besideGraphChi(
  lab: Lab,
  graph: BenchGraph,
  peer: ReturnType<typeof findGraphChi>,
): Promise<Table> {
  // It builds its shards in a first run, which does not count.
  await peer?.(graph.file, 1)
  const runs = await lab.takeTurns({
    psw: () => lab.run(pagerankOn(graph, ROUNDS), flagsOf(lab, 'psw')),
    peer: peer && (() => peer(graph.file, ROUNDS + 1)),
  })
  const [ours, theirs] = [computeSeconds(runs.psw), runs.peer].map((turns) =>
    turns.map((seconds) => seconds / ROUNDS),
  )
  const [{ io, edges }] = runs.psw
  const row = {
    'psw, s': figureOf(ours),
    'GraphChi, s': figureOf(theirs),
    'GraphChi / psw': ratioOf(theirs, ours),
    'read per edge, bytes': io.bytesRead / ROUNDS / edges,
    'written per edge, bytes': io.bytesWritten / ROUNDS / edges,
  }
  return { title: 'A round of PageRank beside GraphChi', rows: [row] }
}
