import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import {
  availableMemory,
  type Message,
  option,
  plural,
  quoted,
  removeTree,
  ScratchFolder,
  say,
  warningsAndNotes,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import {
  type BuildResult,
  type HeldColumns,
  StoreDraft,
  workspaceBytes,
} from '@graphmill/shard-format/internal'
import type { Plan } from '../contract/plan.js'
import { checkReadOptions } from '../contract/read-options.js'
import { FaultError, type Revisions, toInputError } from '../files/faults.js'
import { InputOpener } from '../files/opener.js'
import { type FormatName, formatNamed } from '../formats/list.js'
import { isNumeric } from '../text/numbers.js'
import type { ImportOutcome } from './import-task.js'
import { planGraph } from './plan-graph.js'
import { readWhileInflating } from './read-while-inflating.js'
import { IMPORT_TASK, type ImportOptions, jobOf, type Reading, runPlan } from './run-plan.js'

/** Each revision is needed at most once for the edges, and the encoding once more per companion. */
const MAX_READINGS = 8

/** The graph that an import built, and how it understood the file. */
export interface ImportReport {
  graph: GraphInfo
  format: FormatName
  /** How the file was understood, such as "CSV (columns from → to), gzip". */
  description: string
  /** Edges that were merged into an earlier one. */
  repeats: number
  /** Choices made and things left out, each with the option that changes it. */
  warnings: Message[]
  /** The same as text, with the options spelled as flags. */
  notes: string[]
}

/**
 * Reads a graph into a store: a file, a folder or pattern of parts, or standard input for `-`.
 * A failure leaves nothing behind.
 */
export async function importGraph(
  file: string,
  storePath: string,
  options: ImportOptions,
): Promise<ImportReport> {
  const { report, garbageBytes } = await importFile(file, storePath, { ...options, mayHold: false })
  if (garbageBytes > 0) await options.team.reclaimMemory()
  return report
}

/** With `mayHold`, a graph that fits stays in memory, and no store is made. */
export async function importFile(
  file: string,
  storePath: string,
  options: Reading['options'],
): Promise<{ report: ImportReport; held?: HeldColumns; garbageBytes: number }> {
  checkReadOptions(options)
  // An unknown name is refused before any work is done.
  if (options.format !== undefined) formatNamed(options.format)
  const memoryBytes = options.memoryBytes ?? availableMemory()
  workspaceBytes({ memoryBytes, threads: options.team.threads })
  options.team.warmUp(IMPORT_TASK)
  const draft = await StoreDraft.open(storePath, options)
  let scratch: ScratchFolder | undefined
  let opener: InputOpener | undefined
  try {
    scratch = new ScratchFolder(options.scratch)
    const { signal, onProgress } = options
    const budget = { memoryBytes, threads: options.team.threads }
    opener = new InputOpener(scratch.path, options.encoding, { signal, onProgress }, budget)
    const site = { folder: draft.dataPath, scratch: scratch.path }
    let revisions: Revisions = {}
    for (let attempt = 1; ; attempt++) {
      try {
        const reading = { site, opener, revisions, memoryBytes, options }
        const { built, ...imported } = await read(file, reading)
        if (!built.held) draft.commit(built)
        return { ...imported, held: built.held }
      } catch (error) {
        if (!(error instanceof FaultError)) throw error
        const { fault } = error
        if (!fault.revisions || attempt === MAX_READINGS) throw toInputError(fault)
        if (fault.revisions.notUtf8) await opener.assumeLegacyEncoding(fault)
        revisions = { ...revisions, ...fault.revisions }
        for (const name of readdirSync(site.folder)) removeTree(join(site.folder, name))
      }
    }
  } finally {
    await opener?.rest()
    scratch?.remove()
    draft.discard()
  }
}

async function read(
  name: string,
  reading: Reading,
): Promise<{ built: BuildResult; report: ImportReport; garbageBytes: number }> {
  const { opener, options } = reading
  const warnings: Message[] = []
  const outcomeOf = await readWhileInflating(name, reading)
  const { format, plan } = await planGraph(name, reading, warnings)
  const listed = plan.hasVertexList ? undefined : options.vertices
  await opener.rest()

  const job = jobOf(plan, reading)
  const { outcome, garbageBytes } = (await outcomeOf?.(job)) ?? (await runPlan(job, reading))
  let built: BuildResult
  try {
    built = reviewed(plan, outcome)
  } catch (error) {
    // The file may be read again.
    if (garbageBytes > 0) await options.team.reclaimMemory()
    throw error
  }
  const { graph, repeats, undeclared } = built
  // What the file alone suggests need not hold for the graph that it changes.
  const isWhole = options.isKnownId === undefined
  if (isWhole && listed !== undefined && undeclared.count > 0) {
    warnings.push(
      `${plural(undeclared.count, 'vertex', 'vertices')} of the edges, such as ${quoted(undeclared.example)}, ${undeclared.count > 1 ? 'are' : 'is'} not in ${listed}, and ${undeclared.count > 1 ? 'were' : 'was'} added.`,
    )
  }
  if (isWhole && !options.textIds) warnings.push(...idWarnings(built))
  const told = warningsAndNotes([...opener.warnings, ...warnings])
  return {
    built,
    garbageBytes,
    report: { graph, format, description: plan.description, repeats, ...told },
  }
}

function reviewed(plan: Plan, outcome: ImportOutcome): BuildResult {
  if ('fault' in outcome) throw new FaultError(outcome.fault)
  const { built, tallies } = outcome
  const { graph, repeats, undeclared, idExamples } = built
  plan.review?.({ vertices: graph.vertices, tallies, undeclared, repeats, idExamples })
  return built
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
