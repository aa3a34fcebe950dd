import { algorithmOf, type RankedPath } from '@graphmill/algorithms/internal'
import type { Result } from '@graphmill/engine'
import {
  namesAlong,
  type Outcome,
  type Ranks,
  type TopRow,
  topRows,
} from '@graphmill/runner/internal'
import type { Progress } from '@graphmill/runtime'
import {
  formatBytes,
  formatCount,
  plural,
  printable,
  type Spool,
} from '@graphmill/runtime/internal'
import { describeUpdate } from './describe-graph.js'
import { drawnPath } from './present-path.js'
import { jsonList, jsonObject, LINE_END, linesOf, type Printout } from './printout.js'
import { longTable, table } from './table.js'
import { formatSeconds } from './terminal.js'

const ROWS_PER_REPORT = 2 ** 14
const SIGNIFICANT_DIGITS = 7

export function formatValue(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (typeof value !== 'number' || !Number.isFinite(value)) return String(value)
  return Number.isSafeInteger(value)
    ? formatCount(value)
    : String(Number(value.toPrecision(SIGNIFICANT_DIGITS)))
}

interface Statistics {
  partitions?: number
  replicationFactor?: number
  spaceOverhead?: number
  network?: { messages: number; bytesSent: number }
  resumedFrom?: number
  changes?: Parameters<typeof describeUpdate>[0] & { missing: number; committed: boolean }
  splitSeconds?: Record<'io' | 'compute' | 'mirrors', number>
}

/** What an engine has to tell about its run. */
export function describeRun({ statistics }: Result): string[] {
  const {
    partitions = 1,
    replicationFactor,
    spaceOverhead = 0,
    splitSeconds: split,
  }: Statistics = statistics
  const { network, resumedFrom, changes }: Statistics = statistics
  const lines = [
    resumedFrom === 0 && 'There was no checkpoint to resume from, so the run started afresh.',
    resumedFrom && `Resumed from round ${formatCount(resumedFrom)}.`,
    changes &&
      `${describeUpdate(changes)}${changes.missing > 0 ? `; ${plural(changes.missing, 'edge')} to remove not found` : ''}. ${changes.committed ? 'The store has these changes.' : 'The store is as it was.'}`,
    network &&
      `The workers sent each other ${plural(network.messages, 'message')}, in ${formatBytes(network.bytesSent)}.`,
    split &&
      `I/O took ${formatSeconds(split.io)}, computing ${formatSeconds(split.compute)}, mirror updates ${formatSeconds(split.mirrors)}.`,
    replicationFactor &&
      `${plural(partitions, 'partition')}: replication factor ${replicationFactor.toFixed(2)}, space overhead ${(100 * spaceOverhead).toFixed(1)}%.`,
  ]
  return lines.filter((line) => typeof line === 'string')
}

export interface Presenting {
  /** How many vertices to list. */
  count: number
  /** An empty one, for the list's rows. */
  spool: Spool
  onProgress?(progress: Progress): void
}

const valueNameOf = ({ job, result }: Outcome) =>
  algorithmOf(job)?.value.name ?? result.columns[0].name

/** The top of the list and the path, as fields of `--json`. Ids are text. */
export function resultFields({ result, top, path, attributes }: Outcome, count: number): object {
  const named = (ranks: Ranks) => jsonList(namesAlong(result.store, ranks))
  function* paths(all: RankedPath[]) {
    for (const { length, ranks } of all) yield jsonObject({ length, path: named(ranks) })
  }
  return {
    top: jsonList(topRows(result, top, count, attributes.label)),
    path: path && (path.ranks ? named(path.ranks) : null),
    paths: path?.all && jsonList(paths(path.all)),
  }
}

/** The summary, and then the top of the list or the path, for people. */
export function* resultText(outcome: Outcome, presenting: Presenting): Printout {
  const { job, result, path } = outcome
  const facts = Object.entries({
    ...result.summary,
    ...(algorithmOf(job)?.parameters.iterations && { iterations: result.iterations }),
  })
  yield* linesOf(table(facts.map(([name, value]) => [name, formatValue(value)])))
  let needsGap = facts.length > 0
  for (const piece of path ? pathText(outcome, path) : topText(outcome, presenting)) {
    if (needsGap) yield LINE_END
    needsGap = false
    yield piece
  }
}

function* topText(outcome: Outcome, { count, spool, onProgress }: Presenting): Printout {
  const { result, top: order, attributes } = outcome
  const { label } = attributes
  const { vertices } = result.store.graph
  const [column] = result.columns
  const valueName = valueNameOf(outcome)
  const top = topRows(result, order, count, label)
  const first: TopRow | undefined = top.next().value
  if (!first) return

  const byGroup = order === 'groups'
  const listed = typeof order === 'object' ? order : { ...column, name: valueName }
  const hasParents = 'parent' in first
  // A score stands in for a value of 1, but not for one that names a vertex.
  const showsValue = listed === order && column.kind === 'vertex'
  const header = [
    byGroup ? valueName : 'id',
    ...(label ? [label.name] : []),
    ...(showsValue ? [valueName] : []),
    byGroup ? 'vertices' : listed.name,
  ]
  let [last, shown] = [first, 0]
  function* rows() {
    yield [...header, ...(hasParents ? ['parent'] : [])]
    for (let row = first; row; row = top.next().value) {
      const cells = [row.id]
      if (label) cells.push(String(row.label ?? ''))
      if (showsValue) cells.push(String(row.value))
      cells.push(formatValue(row.size ?? row.score ?? row.value))
      if (hasParents) cells.push(String(row.parent ?? ''))
      yield cells
      last = row
      if (++shown % ROWS_PER_REPORT === 0)
        onProgress?.({ phase: 'listing', done: shown, total: Math.min(count, vertices) })
    }
  }
  yield* longTable(rows(), byGroup || listed.kind === 'integer' ? [header.length - 1] : [], spool)

  // A list of equals would pass for a ranking, so it says how many more there are.
  const figure = first.score ?? first.value
  if (byGroup || shown < 2 || figure !== (last.score ?? last.value)) return
  let tied = -shown
  for (let rank = 0; rank < vertices; rank++) if (listed.at(rank) === figure) tied++
  if (tied > 0)
    yield* linesOf(['', `The same goes for ${plural(tied, 'other vertex', 'other vertices')}.`])
}

function* pathText(
  outcome: Outcome,
  { target, ranks, all }: NonNullable<Outcome['path']>,
): Printout {
  const { job, result, attributes } = outcome
  const { store, columns } = result
  const valueName = valueNameOf(outcome)
  const { maxDistance, paths: wanted } = job.parameters
  const within = maxDistance === undefined ? '' : ` within ${formatValue(maxDistance)}`
  if (!ranks) return yield* linesOf([`There is no path to ${store.ids.nameOf(target)}${within}.`])
  const drawn = (ranks: Ranks, opening: string) =>
    drawnPath(namesAlong(store, ranks), ranks, attributes.label, opening)
  if (!all) {
    yield* drawn(ranks, 'path: ')
    return yield* linesOf(['', `${valueName}: ${formatValue(columns[0].at(target))}`])
  }
  const lengths = all.map(({ length }) => formatValue(length))
  const width = lengths.reduce((most, { length }) => Math.max(most, length), valueName.length)
  const opening = (text: string) => `${text.padEnd(width)}  `
  yield* linesOf([`${opening(valueName)}path`])
  for (const [index, { ranks }] of all.entries()) {
    let left = ranks.length
    // As in any table, a line does not end in blanks.
    for (const step of drawn(ranks, opening(lengths[index])))
      yield --left > 0 ? step : printable(step).trimEnd()
    yield LINE_END
  }
  if (all.length < Number(wanted)) yield* linesOf(['', `There is no further path${within}.`])
}
