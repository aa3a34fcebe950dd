// What each thread does with a table of typed columns: it claims some rows, and makes them edges.

import { File } from '@graphmill/runtime/internal'
import type { ReadContext } from '../contract/plan.js'
import { malformed } from '../files/faults.js'
import { isPlain } from '../table/edge-rules.js'
import { ALIGNING_ROOM, AlignedRows } from './aligned-rows.js'
import { ColumnScreen } from './column-screen.js'
import { groupCollector } from './garbage.js'
import type { ColumnarLayout, ReadColumn } from './layout.js'
import { PLAIN_EDGES_ROOM, PlainEdges } from './plain-edges.js'
import { SpelledEdges } from './spelled-edges.js'
import type { Chunk, OpenColumn } from './table.js'
import { roomFor, Workspace } from './workspace.js'

/** A thread that starts within a group must decode its dictionaries, and part of a page, again. */
const [LEAST_UNIT_ROWS, MOST_UNIT_ROWS] = [2 ** 17, 2 ** 21]
const UNITS_PER_THREAD = 4
const MOST_UNITS_PER_GROUP = 1024

export const workspaceRoom = (columns: ReadColumn[]) =>
  PLAIN_EDGES_ROOM + roomFor(...columns.map(({ room }) => room + ALIGNING_ROOM))

/** Large groups are cut up, unless there are lists, whose rows cannot be found without decoding them. */
function unitsOf<C extends Chunk>({ groups, columns }: ColumnarLayout<C>, threads: number) {
  const share = groups.reduce((sum, { rows }) => sum + rows, 0) / (UNITS_PER_THREAD * threads)
  const unitRows = Math.min(MOST_UNIT_ROWS, Math.max(LEAST_UNIT_ROWS, share))
  const most = columns.some(({ isList }) => isList) ? 1 : MOST_UNITS_PER_GROUP
  return groups.flatMap((group) => {
    const count = Math.min(most, Math.ceil(group.rows / unitRows))
    const rowAt = (unit: number) => group.firstRow + Math.floor(group.rows * (unit / count))
    return Array.from({ length: count }, (_, unit) => ({
      group,
      start: rowAt(unit),
      end: rowAt(unit + 1),
    }))
  })
}

export function readEdges<C extends Chunk>(
  context: ReadContext,
  layout: ColumnarLayout<C>,
  openColumn: OpenColumn<C>,
): void {
  const { input, thread, sink, tally } = context
  const { filter } = layout.rules
  const wantsEnds = filter !== undefined && context.wantsDropped === true
  const isRead = (group: { isRuledOut: boolean }) => wantsEnds || !group.isRuledOut
  const units = unitsOf({ ...layout, groups: layout.groups.filter(isRead) }, thread.count)
  const drop = (rows: number) => {
    tally.entries += rows
    tally.dropped = (tally.dropped ?? 0) + rows
  }
  // As a unit, so that only one thread counts them.
  const dropUnread = () => {
    for (const group of layout.groups) if (!isRead(group)) drop(group.rows)
  }
  const screened = { ...layout, rules: { ...layout.rules, filter: undefined } }
  const workspace = Workspace.reused(workspaceRoom(layout.columns))
  File.with(input.path, 'read', (file) => {
    const region = workspace.regionFor(file)
    const rows = new AlignedRows(input, layout.columns, region)
    const screen = filter && new ColumnScreen(filter, layout.columns, workspace, wantsEnds)
    const plain = isPlain(screened.rules)
      ? new PlainEdges(sink, screened, region, wantsEnds)
      : undefined
    const spelled = new SpelledEdges(context, screened, workspace.bytes)
    const openers = layout.columns.map(({ room }) => openColumn(region.part(room)))
    const collect = groupCollector()
    let open: ColumnarLayout<C>['groups'][number] | undefined
    context.forEachUnit(units.length + 1, (unit) => {
      if (unit === units.length) return dropUnread()
      const { group, start, end } = units[unit]
      if (group !== open)
        rows.startGroup(group.firstRow, (column) =>
          openers[column](group.chunks[column], group.rows),
        )
      open = group
      collect(units.length)
      rows.skipTo(start)
      for (let count = rows.next(end); count > 0; count = rows.next(end)) {
        const picked = screen?.pick(rows.spans, count) ?? count
        for (let entry = 0; entry < picked; ) {
          const taken = plain?.add(rows.spans, entry, picked) ?? 0
          tally.entries += taken
          if (taken === 0 && wantsEnds) spelled.addEnds(rows.spans, entry)
          else if (taken === 0)
            spelled.add(rows.spans, entry, rows.rowOf(screen?.origins[entry] ?? entry))
          entry += taken || 1
        }
        if (screen?.failure)
          throw malformed(input, rows.rowOf(screen.failure.entry), screen.failure.message)
        if (screen && !wantsEnds) drop(count - picked)
        thread.throwIfStopped()
      }
    })
  })
}
