// Updates beside the import, and what the buffer and the checksums cost a run.

import { InputError } from '@graphmill/runtime'
import { MIB, median } from '@graphmill/runtime/internal'
import { readLines, writeLines } from '../files.js'
import type { Lab, Measured } from '../lab.js'
import type { Table } from '../report.js'

const EDGES = 10_000
/** The small removal takes one of so many of a hub's edges. */
const HUB_SHARE = 30

type Step = 'imported' | 'added' | 'merged' | 'checked'

/** Each of these commands reports one time. */
const workOf = ({ seconds }: Measured) => Object.values(seconds)[0] as number

export async function update(lab: Lab): Promise<Table[]> {
  const { scale, turns, memoryBytes } = lab.options
  await lab.graphmill(`generate kron graph.el --scale ${scale}`)
  // The ends of old edges, paired anew, reach all over the store, as new edges of the same kind would.
  const lines = await readLines(lab, 'graph.el', (turns + 1) * EDGES)
  const count = Math.floor(lines.length / (turns + 1))
  const endOf = (line: number, side: number) => lines[line % lines.length].split(' ')[side]
  const load = async () =>
    (await lab.graphmill('run wcc store --engine ligra --verify')).seconds.prepare
  const runs: (Record<Step, Measured> & { plain: number; buffered: number })[] = []
  for (let turn = 0; turn < turns; turn++) {
    writeLines(
      lab,
      'add.el',
      count,
      (i) => `${endOf(turn * count + i, 0)} ${endOf(turn * count + i + 7, 1)}`,
    )
    const imported = await lab.graphmill(`import graph.el store --force --memory ${memoryBytes}`)
    const plain = await load()
    const added = await lab.graphmill(`update store --add add.el --memory ${memoryBytes}`)
    const buffered = await load()
    const merged = await lab.graphmill(`update store --merge --memory ${memoryBytes}`)
    runs.push({
      imported,
      added,
      merged,
      checked: await lab.graphmill('check store'),
      plain,
      buffered,
    })
  }
  const steps: Record<Step, string> = {
    imported: 'import',
    added: `update, adding ${count} edges`,
    merged: 'update --merge',
    checked: 'check',
  }
  const rows = (Object.keys(steps) as Step[]).map((step) => ({
    command: steps[step],
    'whole process, s': median(runs.map((run) => run[step].wallSeconds)),
    'import / this': median(runs.map((run) => run.imported.wallSeconds / run[step].wallSeconds)),
    'without start-up, s': median(runs.map((run) => workOf(run[step]))),
    'import / that': median(runs.map((run) => workOf(run.imported) / workOf(run[step]))),
    'peak, MiB': Math.max(...runs.map((run) => run[step].peakMebibytes)),
  }))
  const loading = {
    'as imported, s': median(runs.map((run) => run.plain)),
    'with the update in its buffer, s': median(runs.map((run) => run.buffered)),
  }
  return [
    { title: `A directed Kronecker store, with --memory ${memoryBytes / MIB}M`, rows },
    { title: 'Loading it into ligra', rows: [loading] },
    await atHub(lab),
  ]
}

/** Each step beside an import of the graph that it leaves. */
async function atHub(lab: Lab): Promise<Table> {
  const { scale, turns, memoryBytes } = lab.options
  const leaves = 3 * 2 ** Math.max(4, scale - 2)
  const few = Math.ceil(leaves / HUB_SHARE)
  const spoke = (leaf: number) => `0 ${leaf + 1}`
  writeLines(lab, 'first.el', 1, spoke)
  writeLines(lab, 'star.el', leaves, spoke)
  writeLines(lab, 'few.el', few, (i) => spoke(i * HUB_SHARE))
  const others = (i: number) => i + 1 + Math.floor(i / (HUB_SHARE - 1))
  writeLines(lab, 'rest.el', leaves - few, (i) => spoke(others(i)))
  writeLines(lab, 'none.el', 0, spoke)
  writeLines(lab, 'vertices.txt', leaves + 1, String)
  const steps = [
    [`adding ${leaves - 1} edges`, '--add star.el', 'star.el'],
    [`removing ${few}`, '--remove few.el', 'rest.el --vertices vertices.txt'],
    ['removing the rest', '--remove rest.el', 'none.el --vertices vertices.txt'],
  ]
  const run = (line: string) => lab.graphmill(`${line} --memory ${memoryBytes}`)
  const pairs = steps.map((): Record<'updated' | 'imported', Measured>[] => [])
  for (let turn = 0; turn < turns; turn++) {
    await run('import first.el hub --force --order degree')
    for (const [index, [step, change, final]] of steps.entries()) {
      const updated = await run(`update hub ${change}`)
      const imported = await run(`import ${final} final --force`)
      if (updated.edges !== imported.edges || updated.vertices !== imported.vertices)
        throw new InputError(`After ${step}, the store differs from an import of its graph.`)
      pairs[index].push({ updated, imported })
    }
  }
  const rows = pairs.map((runs, index) => ({
    update: steps[index][0],
    'whole process, s': median(runs.map(({ updated }) => updated.wallSeconds)),
    'import of the outcome, s': median(runs.map(({ imported }) => imported.wallSeconds)),
    'update / import': median(
      runs.map((each) => each.updated.wallSeconds / each.imported.wallSeconds),
    ),
    'peak, MiB': Math.max(...runs.map(({ updated }) => updated.peakMebibytes)),
  }))
  return { title: 'One vertex with all the edges', rows }
}
