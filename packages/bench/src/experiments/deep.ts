// Graphs that take thousands of rounds, or millions, on each engine beside ligra.

import { MIB, Random } from '@graphmill/runtime/internal'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import { writeLines } from '../files.js'
import { generate } from '../graphs.js'
import { type Job, type Lab, wallSeconds } from '../lab.js'
import type { Table } from '../report.js'
import { ENGINES, flagsOf } from './engines.js'

/** Too little for ligra at the usual scale, and for a second thread. */
const TIGHT_BYTES = 120 * MIB
const FROM_START = ['--source=0']

export async function deep(lab: Lab): Promise<Table[]> {
  const { store: grid } = await generate(lab, { kind: 'grid', weighted: true, undirected: true })
  const path = await shuffledPath(lab)
  const onPath = (algorithm: string, options?: string[]) => ({ algorithm, store: path, options })
  const tight = { auto: `--memory ${TIGHT_BYTES}` }
  const slices = { graphslice: flagsOf(lab, 'graphslice') }
  const others = ENGINES.filter((name) => name !== 'ligra').map((name) => [
    name,
    flagsOf(lab, name),
  ])
  const contests: [graph: string, Job, Record<string, string>][] = [
    ['grid', { algorithm: 'bfs', store: grid, options: FROM_START }, Object.fromEntries(others)],
    ['path', onPath('bfs', FROM_START), { ...tight, ...slices }],
    ['path', onPath('sssp', FROM_START), tight],
    ['path', onPath('wcc'), { ...tight, ...slices }],
    ...['scc', 'kcore', 'toposort'].map((name): (typeof contests)[0] => [
      'path',
      onPath(name),
      tight,
    ]),
  ]

  const rows = []
  for (const [graph, job, rivals] of contests) {
    const flags: Record<string, string> = { ligra: '--engine ligra', ...rivals }
    const runs = await lab.takeTurnsWith(Object.keys(flags), (name) =>
      lab.run(job, flags[name], name === 'auto' ? { threads: null } : {}),
    )
    for (const engine of Object.keys(rivals))
      rows.push({
        graph,
        algorithm: job.algorithm,
        engine,
        'whole, s': figureOf(wallSeconds(runs[engine])),
        'ligra, s': figureOf(wallSeconds(runs.ligra)),
        'peak, MiB': Math.max(...runs[engine].map((run) => run.peakMebibytes)),
        'whole / ligra': ratioOf(wallSeconds(runs[engine]), wallSeconds(runs.ligra)),
      })
  }
  return [
    {
      title: `Whole commands on a grid and a path of ${2 ** lab.options.scale} vertices`,
      note: `The path's ids are shuffled. auto has --memory ${TIGHT_BYTES / MIB}M.`,
      rows,
      charts: [ratioBars(['graph', 'algorithm', 'engine'], ['whole / ligra'], "time / ligra's")],
    },
  ]
}

/** Directed and weighted, from the id 0. Returns its store. */
async function shuffledPath(lab: Lab): Promise<string> {
  const ids = Uint32Array.from({ length: 2 ** lab.options.scale }, (_, id) => id)
  const random = new Random(1)
  for (let last = ids.length - 1; last > 1; last--) {
    const other = 1 + random.below(last)
    ;[ids[last], ids[other]] = [ids[other], ids[last]]
  }
  writeLines(
    lab,
    'path.el',
    ids.length - 1,
    (i) => `${ids[i]} ${ids[i + 1]} ${1 + random.below(255)}`,
  )
  await lab.graphmill('import path.el path --force')
  return 'path'
}
