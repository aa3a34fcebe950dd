// Reads a file into the files of a store, again if a late row overturns the plan.

import { mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import {
  type Message,
  option,
  plural,
  quoted,
  removeTree,
  say,
  withFileErrors,
} from '@graphmill/runtime/internal'
import type { BuildResult, StoreContents } from '@graphmill/shard-format/internal'
import { addAttributes, attributeTables } from '../attributes/add-attributes.js'
import type { Plan } from '../contract/plan.js'
import { FaultError, toInputError } from '../files/faults.js'
import { InputOpener } from '../files/opener.js'
import type { FormatName } from '../formats/list.js'
import { vertexTableReader } from '../table/vertex-table.js'
import { isNumeric } from '../text/numbers.js'
import type { ImportOutcome } from './import-task.js'
import { planGraph } from './plan-graph.js'
import { readWhileInflating } from './read-while-inflating.js'
import { EarlyRefusal } from './refuse-early.js'
import { requireImportSpace } from './require-space.js'
import { withRevisions } from './revisions.js'
import { type Job, jobOf, type Reading, runPlan } from './run-plan.js'

export interface ReadGraph {
  built: Pick<BuildResult, 'graph' | 'files' | 'held' | 'repeats'>
  format: FormatName
  description: string
  warnings: Message[]
  /** With the option `where`. */
  rows?: { read: number; kept: number }
  /** The ends of the rows that were dropped, if any vertex may have lost its last edge and stayed. */
  dropped?: StoreContents & { folder: string }
  /** At most so much memory waits for the collector. */
  garbageBytes: number
}

export async function readGraph(
  file: string,
  { site, memoryBytes, options }: Pick<Reading, 'site' | 'memoryBytes' | 'options'>,
): Promise<ReadGraph> {
  const { signal, onProgress, team } = options
  const budget = { memoryBytes, team }
  const opener = new InputOpener(site.scratch, options.encoding, { signal, onProgress }, budget)
  try {
    return await withRevisions(opener, (revisions, isRepeat) => {
      for (const name of isRepeat ? readdirSync(site.folder) : [])
        removeTree(join(site.folder, name))
      return read(file, { site, opener, revisions, memoryBytes, options })
    })
  } finally {
    await opener.rest()
  }
}

async function read(name: string, given: Reading): Promise<ReadGraph> {
  const { opener, options } = given
  const warnings: Message[] = []
  const early = new EarlyRefusal(given)
  const outcomeOf = await readWhileInflating(name, given, early)
  const { format, plan } = await planGraph(name, given, warnings, early)
  const listed = plan.hasVertexList ? undefined : options.vertices
  await opener.rest()

  const tables = options.skipsAttributes ? [] : attributeTables(plan.parts)
  // Attributes are kept in files, and so then is the rest.
  const reading = tables.length > 0 ? { ...given, options: { ...options, mayHold: false } } : given
  const job = jobOf(plan, reading)
  const guessed = await outcomeOf?.(job)
  if (!guessed) await requireImportSpace(job, reading)
  let { outcome, garbageBytes } = guessed ?? (await runPlan(job, reading))
  async function collectGarbage(): Promise<void> {
    if (garbageBytes > 0) await options.team.reclaimMemory()
    garbageBytes = 0
  }
  let found: ReturnType<typeof reviewed>
  try {
    found = reviewed(plan, outcome)
  } catch (error) {
    // The file may be read again.
    await collectGarbage()
    throw error
  }
  const { built, rows: tally } = found
  const { graph, undeclared } = built
  const rows = { read: tally.entries, kept: tally.entries - (tally.dropped ?? 0) }
  // What the file alone suggests need not hold for the graph that it changes.
  const isWhole = options.isKnownId === undefined
  if (isWhole && listed !== undefined && undeclared.count > 0) {
    warnings.push(
      `${plural(undeclared.count, 'vertex', 'vertices')} of the edges, such as ${quoted(undeclared.example)}, ${undeclared.count > 1 ? 'are' : 'is'} not in ${listed}, and ${undeclared.count > 1 ? 'were' : 'was'} added.`,
    )
  }
  if (rows.kept === 0 && rows.read > 0)
    warnings.push(say`${option('where')} holds for none of the ${plural(rows.read, 'row')}.`)
  else if (isWhole && !options.textIds) warnings.push(...idWarnings(built))

  let dropped: ReadGraph['dropped']
  // Only a file that lists vertices apart from their edges can leave one without any.
  const listsVertices = undeclared.count < graph.vertices
  const hasLoners = [graph.degrees.out, graph.degrees.in].every(({ histogram }) => histogram[0] > 0)
  if (rows.kept < rows.read && listsVertices && hasLoners) {
    await collectGarbage()
    dropped = await droppedEnds(job, graph.ids.kind === 'text', reading, built.held?.end)
    await options.team.reclaimMemory()
  }
  if (tables.length > 0) {
    await collectGarbage()
    const attached = await addAttributes(built, tables, reading)
    Object.assign(built, attached.contents)
    warnings.push(...attached.warnings)
  }
  return {
    built,
    format,
    description: plan.description,
    warnings: [...opener.warnings, ...warnings],
    rows: options.where === undefined ? undefined : rows,
    dropped,
    garbageBytes,
  }
}

async function droppedEnds(
  job: Job,
  textIds: boolean,
  reading: Reading,
  heldBytes = 0,
): Promise<ReadGraph['dropped']> {
  const folder = join(reading.site.scratch, 'dropped')
  withFileErrors('write', folder, () => mkdirSync(folder))
  const parts = job.parts.filter(({ reader }) => reader !== vertexTableReader.name)
  const options = { ...job.options, textIds, order: 'input' as const }
  const { outcome } = await runPlan(
    { ...job, parts, options, declared: undefined, wantsDropped: true },
    {
      ...reading,
      site: { ...reading.site, folder },
      options: { ...reading.options, mayHold: false },
    },
    { heldBytes },
  )
  if ('fault' in outcome) throw toInputError(outcome.fault)
  return { ...outcome.built, folder }
}

function reviewed(plan: Plan, outcome: ImportOutcome) {
  if ('fault' in outcome) throw new FaultError(outcome.fault)
  const { built, tallies } = outcome
  const { graph, repeats, undeclared, idExamples } = built
  plan.review?.({ vertices: graph.vertices, tallies, undeclared, repeats, idExamples })
  return outcome
}

function idWarnings({ graph, idExamples: { integer, odd, text } }: BuildResult): Message[] {
  if (graph.vertices === 0) return ['The graph is empty. Check that the file is whole.']
  if (odd !== undefined) {
    const reason = /^-?[1-9]\d+$/.test(odd)
      ? 'it exceeds 64 bits'
      : `it differs from ${BigInt(odd)}, and the two would be two vertices`
    return [
      `The id ${quoted(odd)} is no plain integer: ${reason}. All ids are kept as text, and ordered as text.`,
    ]
  }
  if (integer === undefined && text !== undefined && isNumeric(text)) {
    return [
      say`The id ${quoted(text)} is a number but no plain integer, so all ids are kept as text, exactly as written. If it is no id, choose other columns with ${option('columns')}.`,
    ]
  }
  if (integer === undefined || text === undefined) return []
  return [
    say`Ids such as ${quoted(integer)} are integers, but ${quoted(text)} is not, so all ids are text. If that one is from a header, pass ${option('header', true)}.`,
  ]
}
