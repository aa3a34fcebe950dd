// Parts that each name their own columns, such as Parquet files. The largest is planned first, and
// the others are told its choice.

import { InputError } from '@graphmill/runtime'
import { type Message, option, say, spell } from '@graphmill/runtime/internal'
import type { Filter } from '../../condition/filter.js'
import type { Format } from '../../contract/format.js'
import type { Findings } from '../../contract/plan.js'
import type { ReadOptions } from '../../contract/read-options.js'
import { FaultError, readAgain } from '../../files/faults.js'
import { readHead } from '../../files/input.js'
import { isInteger } from '../../text/numbers.js'
import { type FullPlan, type Planning, planContext, planFormat } from '../planning.js'
import { disagreement, largestOf, notATable, theColumns } from './agreement.js'
import { edgeRoleOf } from './column-roles.js'
import { mapParts } from './joined-text.js'

/** pandas writes it only for the parts whose rows do not count up. */
const PANDAS_INDEX = /^__index_level_\d+__$/

interface Planned {
  file: string
  plan: FullPlan
}

export async function planRecordParts(
  format: Format,
  files: string[],
  planning: Planning,
  warnings: Message[],
): Promise<FullPlan> {
  const { opener } = planning
  if (!format.accepts?.includes('columns')) throw notATable(files, format.name)
  const warn = onceEach(warnings)
  const planFile = (file: string, columns: ReadOptions['columns'], modelFilter?: Filter) => {
    const context = planContext(
      file,
      { ...planning, options: { ...planning.options, columns } },
      [],
    )
    return planFormat(format, { ...context, modelFilter, warn: (message) => warn(file, message) })
  }
  const inputs = await mapParts(files, (file) => opener.bytes(file))
  const filled = files.filter((_, i) => inputs[i].end > 0)
  const largest = largestOf(inputs)
  const model = { file: largest.name, plan: await planFile(largest.name, planning.options.columns) }
  const { table, declared, hasVertexList } = model.plan
  if (!table || declared || hasVertexList) throw notATable(files, format.name)
  const { names = [], chosen, filter } = table
  const isName = (name = '') =>
    name !== '' && !isInteger(name) && names.indexOf(name) === names.lastIndexOf(name)
  const columns = chosen.map((column) => (isName(names[column]) ? names[column] : column + 1))
  // In text, as in JSON Lines, a row leaves out the values that it lacks.
  const isSparse = !readHead(largest, 4096).includes(0)

  const all = await mapParts(filled, async (file): Promise<Planned> => {
    if (file === model.file) return model
    const plan = await planFile(file, columns, filter).catch(async (error) => {
      // If it lacks a column, its own names make the better message.
      const isFinal = error instanceof FaultError && !error.fault.revisions
      const other = isFinal ? await planFile(file, [1, 2]).catch(() => undefined) : undefined
      if (other) checkNames(model, { file, plan: other }, isSparse)
      throw error
    })
    checkNames(model, { file, plan }, isSparse)
    // Only the model's sample is needed, and thousands would weigh.
    return { file, plan: { ...plan, ends: plan.ends?.slice(0, 1) } }
  })
  checkDirections(model, all, planning)
  return {
    ...model.plan,
    parts: all.flatMap(({ plan }) => plan.parts),
    review(found: Findings) {
      let next = 0
      for (const { plan } of all) {
        plan.review?.({ ...found, tallies: found.tallies.slice(next, next + plan.parts.length) })
        next += plan.parts.length
      }
    },
  }
}

function checkNames(model: Planned, part: Planned, isSparse: boolean): void {
  const [expected, found] = [model, part].map(({ plan }) => plan.table?.names ?? [])
  const chosen = model.plan.table?.chosen.map((column) => expected[column]) ?? []
  const matters = (name: string) =>
    isSparse ? chosen.includes(name) || edgeRoleOf(name) : !PANDAS_INDEX.test(name)
  const differing = [
    ...expected.filter((name) => !found.includes(name)),
    ...found.filter((name) => !expected.includes(name)),
  ]
  if (differing.some(matters))
    throw disagreement([model.file, theColumns(expected)], [part.file, theColumns(found)])
}

/** A part without rows has no say. */
function checkDirections(model: Planned, all: Planned[], { revisions }: Planning): void {
  const differs = ({ plan }: Planned) =>
    plan.ends?.length !== 0 && plan.directed !== model.plan.directed
  const other = all.find(differs)
  if (!other) return
  // Where a column gives each edge's type, the parts agree once they know that both kinds occur.
  if (!revisions.oneWay) throw readAgain(other.plan.parts[0].input, 0, { oneWay: true })
  const [directed, undirected] = model.plan.directed ? [model, other] : [other, model]
  throw new InputError(
    say`${directed.file} is directed, but ${undirected.file} is not. Pass ${option('directed', false)} to make all edges undirected.`,
  )
}

/** Of warnings that differ only in the file, the place and the example, the first is given. */
function onceEach(warnings: Message[]) {
  const given = new Set<string>()
  return (file: string, message: Message) => {
    const kind = spell(message)
      .replaceAll(file, '')
      .replace(/"[^"]*"|\d[\d,]*/g, '')
    if (!given.has(kind)) warnings.push(message)
    given.add(kind)
  }
}
