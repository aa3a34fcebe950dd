// Gives a new store the further columns of its tables of vertices. Their rows may be in any order,
// and need not fit in memory: the store's builder sorts them, as a graph with a loop at each id whose
// weight says where that id's row is.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { File, formatCount, type Message, plural, quoted } from '@graphmill/runtime/internal'
import {
  type Attribute,
  type BuildLocation,
  type BuildResult,
  buildStore,
  type GraphSink,
  MAX_ATTRIBUTE_BYTES,
  openHandle,
  type StoreContents,
  type StoreHandle,
  StoreReader,
  writeAttributes,
} from '@graphmill/shard-format/internal'
import { SEMICOLON, TAB } from '../base/bytes.js'
import type { Part } from '../contract/plan.js'
import { VertexRows, type VertexTableLayout } from '../table/vertex-table.js'
import { addTextEdge } from '../text/ids.js'
import { RecordFile } from './record-file.js'
import { TypeFinder } from './types.js'

const ROWS_PER_REPORT = 2 ** 14

export interface AttachJob {
  store: StoreHandle
  contents: StoreContents
  tables: Part<VertexTableLayout>[]
  site: BuildLocation
}

/** Collective. Writes the attributes' files into the site's folder. */
export function attachAttributes(thread: Thread, job: AttachJob) {
  const { tables, site } = job
  const store = new StoreReader(job.store)
  const names = [
    ...new Set(tables.flatMap(({ layout }) => layout.attributes?.map(({ name }) => name) ?? [])),
  ]
  const hasCommas = tables.every(
    ({ layout: { dialect, isWritten } }) =>
      dialect.delimiter === SEMICOLON || (dialect.delimiter === TAB && !isWritten),
  )
  const finders = names.map(() => new TypeFinder(hasCommas))
  const home = join(site.scratch, 'attributes')
  const opened: File[] = []
  try {
    thread.broadcast(() => void mkdirSync(home))
    if (thread.isLeader) opened.push(File.open(join(home, 'rows'), 'create'))
    const records = thread.isLeader ? new RecordFile(opened[0]) : undefined

    function addRows(sink: GraphSink, side: number, file: RecordFile): void {
      for (const { input, layout } of tables) {
        const rows = new VertexRows({ input, tally: { entries: 0, firstSeen: {} } }, layout)
        const places =
          layout.attributes?.map(({ name, column }) => [names.indexOf(name), column]) ?? []
        const fields = names.map(() => '')
        for (let count = 0; rows.next(); count++) {
          if (rows.side !== side) continue
          for (const [place, column] of places) {
            fields[place] = rows.value(column)
            finders[place].see(fields[place])
          }
          addTextEdge(sink, rows.id, rows.id, file.append(fields))
          if (count % ROWS_PER_REPORT > 0) continue
          thread.throwIfStopped()
          thread.progress('reading attributes', rows.rows.offset, input.end)
        }
      }
    }

    const textIds = store.ids.kind === 'text'
    const options = {
      directed: false,
      weighted: true,
      bipartite: false,
      duplicates: 'max',
      order: 'input',
      textIds,
    } as const
    const sorted = store.graph.ids.sides.map((_, side) => {
      const folder = join(home, `${side}`)
      thread.broadcast(() => void mkdirSync(folder))
      return buildStore(
        thread,
        { ...site, folder, scratch: home, pool: undefined },
        options,
        (sink) => {
          if (records) addRows(sink, side, records)
          return true
        },
      ) as BuildResult
    })

    return thread.broadcast(() => {
      const lists = sorted.map((built, side) => {
        const { handle, opened: files } = openHandle(home, { ...built, folder: `${side}` })
        opened.push(...files)
        return new StoreReader(handle)
      })
      records?.flush()
      const rowAt = rowFinder(store, lists, records as RecordFile)
      const attributes = finders.flatMap((finder, place): Attribute[] => {
        const { parse, ...info } = finder.finish(names[place])
        return finder.isTooLong ? [] : [{ ...info, at: (rank) => parse(rowAt(rank)[place] ?? '') }]
      })
      const contents = writeAttributes(thread, site.folder, job.contents, attributes)
      const repeats = sorted.reduce((sum, built) => sum + built.repeats, 0)
      const tooLong = names.filter((_, place) => finders[place].isTooLong)
      return { contents, warnings: warningsOf(tables[0].input.name, repeats, tooLong) }
    })
  } finally {
    for (const file of opened) file.close()
  }
}

/** The fields of each rank in turn. A list's ids are some of the store's, and in the same order. */
function rowFinder({ ids }: StoreReader, lists: StoreReader[], records: RecordFile) {
  const cursors = lists.map((list) => ({
    list,
    positionOf: list.adjacency('out').weight,
    next: 0,
    id: '',
  }))
  let [current, fields] = [-1, [] as string[]]
  return (rank: number): string[] => {
    if (rank === current) return fields
    const cursor = cursors[ids.sideOf(rank)]
    const { list, positionOf, next } = cursor
    if (next < list.graph.vertices) cursor.id ||= list.ids.idOf(next)
    const isListed = cursor.id !== '' && cursor.id === ids.idOf(rank)
    ;[current, fields] = [rank, isListed ? records.read(positionOf(next)) : []]
    if (isListed) Object.assign(cursor, { next: next + 1, id: '' })
    return fields
  }
}

function warningsOf(file: string, repeats: number, tooLong: string[]): Message[] {
  const warnings = tooLong.map(
    (name) =>
      `${quoted(name)} in ${file} was not kept as an attribute, since a value is longer than the limit of ${formatCount(MAX_ATTRIBUTE_BYTES)} bytes.`,
  )
  if (repeats === 0) return warnings
  return [
    ...warnings,
    `${file} has ${plural(repeats, 'row')} for a vertex that it lists above. The last one gave the attributes.`,
  ]
}
