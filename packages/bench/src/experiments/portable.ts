// Portable programs beside ligra's own kernels: in memory, and from disk under a cap.

import { MIB } from '@graphmill/runtime/internal'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import { type BenchGraph, chosenGraph } from '../graphs.js'
import { computeSeconds, type Lab, programPath, wallSeconds } from '../lab.js'
import type { Table } from '../report.js'

export async function portable(lab: Lab): Promise<Table[]> {
  const graph = await chosenGraph(lab)
  return [await inMemory(lab, graph), await fromDisk(lab, graph)]
}

/** The kernel has a method that needs fewer passes over the edges, so a pass is compared too. */
async function inMemory(lab: Lab, { store, name }: BenchGraph): Promise<Table> {
  const job = { algorithm: 'hits', store }
  const program = programPath('portable-hits.mjs')
  const runs = await lab.takeTurns({
    kernel: () => lab.run(job, '--engine ligra', { topOnly: true }),
    module: () => lab.run(job, '--engine ligra', { topOnly: true, program }),
  })
  const [kernel, module] = [computeSeconds(runs.kernel), computeSeconds(runs.module)]
  const [kernelPasses, modulePasses] = [
    2 * runs.kernel[0].iterations + 1,
    runs.module[0].iterations,
  ]
  const row = {
    'kernel, s': figureOf(kernel),
    'kernel, passes': kernelPasses,
    'module, s': figureOf(module),
    'module, passes': modulePasses,
    'module / kernel': ratioOf(module, kernel),
    'for a pass': ratioOf(
      module.map((seconds) => seconds / modulePasses),
      kernel.map((seconds) => seconds / kernelPasses),
    ),
    'whole command': ratioOf(wallSeconds(runs.module), wallSeconds(runs.kernel)),
  }
  return { title: `HITS on ${name}: a user's portable module beside the kernel`, rows: [row] }
}

/** The first run builds the layouts, and the later ones find them in the store. */
async function fromDisk(lab: Lab, { store, name }: BenchGraph): Promise<Table> {
  const { memoryBytes } = lab.options
  const rows = []
  for (const algorithm of ['kcore', 'scc']) {
    const job = { algorithm, store }
    const runs = await lab.takeTurns({
      ligra: () => lab.run(job, '--engine ligra'),
      disk: () => lab.run(job, `--engine vpart --memory ${memoryBytes}`),
    })
    const [first] = runs.disk
    rows.push({
      algorithm,
      rounds: first.iterations,
      'ligra, s': figureOf(wallSeconds(runs.ligra)),
      'vpart, s': figureOf(wallSeconds(runs.disk)),
      'first layout, s': first.seconds.prepare,
      'peak, MiB': Math.max(...runs.disk.map((run) => run.peakMebibytes)),
      'vpart / ligra': ratioOf(wallSeconds(runs.disk), wallSeconds(runs.ligra)),
      'compute alone': ratioOf(computeSeconds(runs.disk), computeSeconds(runs.ligra)),
    })
  }
  return {
    title: `Whole commands on ${name}, from disk with --memory ${memoryBytes / MIB}M`,
    rows,
    charts: [ratioBars(['algorithm'], ['vpart / ligra'], "time / ligra's")],
  }
}
