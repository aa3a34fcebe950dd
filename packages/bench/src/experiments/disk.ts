// The disk engines under a memory cap, and PSW beside GraphChi.

import { MIB, median } from '@graphmill/runtime'
import type { Lab, Table } from '../lab.js'
import { graphChiPagerank } from '../peers/graphchi.js'

const ROUNDS = 5
const PAGERANK = `pagerank --iterations ${ROUNDS}`

export async function disk(lab: Lab): Promise<Table[]> {
  const { scale, memoryBytes } = lab.options
  await lab.graphmill(`generate kron graph.el --scale ${scale}`)
  const source = lab.firstSource('graph.el')

  // From the text file each time, so that the peak covers import, layout, run and output.
  const rows = []
  for (const job of [PAGERANK, `bfs --source ${source}`, 'wcc']) {
    const [algorithm, ...more] = job.split(' ')
    await lab.graphmill(`run ${algorithm} graph.el --engine ligra --output expected.tsv`, { more })
    for (const engine of ['psw', 'bishard']) {
      const run = await lab.graphmill(
        `run ${algorithm} graph.el --engine ${engine} --memory ${memoryBytes} --output actual.tsv`,
        { more },
      )
      await lab.expectSameResults('actual.tsv', 'expected.tsv')
      rows.push({
        algorithm,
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
  const title = `From a directed Kronecker file to a written result, with --memory ${memoryBytes / MIB}M`
  return [{ title, rows }, await besideGraphChi(lab)]
}

/** Both get the same passes over the graph: one to initialise, and then the rounds. */
async function besideGraphChi(lab: Lab): Promise<Table> {
  const { graphchi, memoryBytes, turns } = lab.options
  await lab.graphmill('import graph.el store')
  const ours = async () =>
    (
      await lab.graphmill(
        `run ${PAGERANK.replace(' ', ' store ')} --engine psw --memory ${memoryBytes}`,
      )
    ).seconds.compute
  const theirs = async (passes: number) =>
    graphchi ? graphChiPagerank(lab, graphchi, 'graph.el', passes) : Number.NaN
  // Each builds its shards in a first run, which does not count.
  await ours()
  await theirs(1)
  const pairs: number[][] = []
  for (let turn = 0; turn < turns; turn++) pairs.push([await ours(), await theirs(ROUNDS + 1)])
  const ratios = pairs.map(([psw, peer]) => peer / psw)
  const row = {
    'psw, s': median(pairs.map(([psw]) => psw)) / ROUNDS,
    'GraphChi, s': graphchi && median(pairs.map(([, peer]) => peer)) / ROUNDS,
    'GraphChi / psw': graphchi && median(ratios),
    lowest: graphchi && Math.min(...ratios),
    highest: graphchi && Math.max(...ratios),
  }
  return {
    title: `A round of PageRank${graphchi ? '' : ' (GraphChi is absent: pass --graphchi)'}`,
    rows: [row],
  }
}
