import { algorithmOf, type RankedPath } from '@graphmill/algorithms/internal'
import type { Result } from '@graphmill/engine'
import { attributeCell, type Outcome, topOf } from '@graphmill/runner/internal'
import { formatBytes, formatCount, plural } from '@graphmill/runtime/internal'
import { describeUpdate } from './describe-graph.js'
import { formatSeconds, table } from './terminal.js'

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

/** A list of equals would pass for a ranking, so it says how many more there are. */
function tiesLeftOut(figures: unknown[], column: Result['columns'][0], vertices: number): number {
  if (figures.length < 2 || figures[0] !== figures.at(-1)) return 0
  let count = -figures.length
  for (let rank = 0; rank < vertices; rank++) if (column.at(rank) === figures[0]) count++
  return count
}

/** The summary, the top of the list and the path, for `--json` and for people. Ids are text in both. */
export function presentResult(
  { job, result, top: order, path, attributes: { label } }: Outcome,
  count: number,
): { json: object; lines: string[] } {
  const { ids } = result.store
  const [column] = result.columns
  const algorithm = algorithmOf(job)
  const valueName = algorithm?.value.name ?? column.name
  const facts = Object.entries({
    ...result.summary,
    ...(algorithm?.parameters.iterations && { iterations: result.iterations }),
  })
  const sections = [table(facts.map(([name, value]) => [name, formatValue(value)]))]

  const byGroup = order === 'groups'
  const listed = typeof order === 'object' ? order : { ...column, name: valueName }
  const top = topOf(result, order, count, label)
  if (top.length > 0 && !path) {
    const hasParents = 'parent' in top[0]
    // A score stands in for a value of 1, but not for one that names a vertex.
    const showsValue = listed === order && column.kind === 'vertex'
    const rows = top.map((row) => [
      row.id,
      ...(label ? [String(row.label ?? '')] : []),
      ...(showsValue ? [String(row.value)] : []),
      formatValue(row.size ?? row.score ?? row.value),
      ...(hasParents ? [String(row.parent ?? '')] : []),
    ])
    const [first, last] = byGroup ? [valueName, 'vertices'] : ['id', listed.name]
    const header = [first, ...(label ? [label.name] : []), ...(showsValue ? [valueName] : []), last]
    sections.push(
      table(
        [[...header, ...(hasParents ? ['parent'] : [])], ...rows],
        byGroup || listed.kind === 'integer' ? [header.length - 1] : [],
      ),
    )
    const figures = top.map((row) => row.score ?? row.value)
    const tied = byGroup ? 0 : tiesLeftOut(figures, listed, result.store.graph.vertices)
    if (tied > 0)
      sections.push([`The same goes for ${plural(tied, 'other vertex', 'other vertices')}.`])
  }

  const named = (ranks: number[]) => ranks.map((rank) => ids.nameOf(rank))
  const labelled = (rank: number) => {
    const cell = label && attributeCell(label, rank)
    return cell === undefined || cell === null ? ids.nameOf(rank) : `${ids.nameOf(rank)} (${cell})`
  }
  const drawn = (ranks: number[]) => ranks.map(labelled).join(' → ')
  const { maxDistance, paths: wanted } = job.parameters
  const within = maxDistance === undefined ? '' : ` within ${formatValue(maxDistance)}`
  const pathTable = (all: RankedPath[]) => [
    ...table([
      [valueName, 'path'],
      ...all.map(({ length, ranks }) => [formatValue(length), drawn(ranks)]),
    ]),
    ...(all.length < Number(wanted) ? ['', `There is no further path${within}.`] : []),
  ]
  if (path) {
    const length = `${valueName}: ${formatValue(column.at(path.target))}`
    sections.push(
      !path.ranks
        ? [`There is no path to ${ids.nameOf(path.target)}${within}.`]
        : path.all
          ? pathTable(path.all)
          : [`path: ${drawn(path.ranks)}`, length],
    )
  }
  const lines = sections
    .filter((section) => section.length > 0)
    .flatMap((section, i) => (i > 0 ? ['', ...section] : section))
  const paths = path?.all?.map(({ length, ranks }) => ({ length, path: named(ranks) }))
  return { json: { top, path: path && (path.ranks ? named(path.ranks) : null), paths }, lines }
}
