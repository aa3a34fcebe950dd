// Gives a new store the further columns of its tables of vertices. Their rows may be in any order,
// and need not fit in memory: the store's builder sorts them, as a graph with a loop at each id whose
// weight says where that id's row is. Where rows add to each other, each is an edge to its shape
// instead, so that it replaces only an earlier row that fills the same columns.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import {
  File,
  formatCount,
  type Message,
  plural,
  quoted,
  withFileErrors,
} from '@graphmill/runtime/internal'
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
const MOST_SHAPES = 1024

export interface AttachJob {
  store: StoreHandle
  contents: StoreContents
  tables: Part<VertexTableLayout>[]
  site: BuildLocation
}

const makeFolder = (path: string) => withFileErrors('write', path, () => void mkdirSync(path))

/** Collective. Writes the attributes' files into the site's folder. */
export function attachAttributes(thread: Thread, job: AttachJob) {
  const { tables, site } = job
  const store = new StoreReader(job.store)
  const columns = tables.flatMap(({ layout }) => layout.attributes ?? [])
  const names = [...new Set(columns.map(({ name }) => name))]
  const mergesRows = tables.some(({ layout }) => layout.mergesRows)
  const hasCommas = tables.every(
    ({ layout: { dialect, isWritten } }) =>
      dialect.delimiter === SEMICOLON || (dialect.delimiter === TAB && !isWritten),
  )
  const { decimal } = tables[0].layout
  const marks = decimal ? [decimal] : [undefined, ...(hasCommas ? ['comma' as const] : [])]
  const finders = names.map(
    (name) =>
      new TypeFinder(
        marks,
        columns.some((each) => each.name === name && each.isText),
      ),
  )
  const home = join(site.scratch, 'attributes')
  const opened: File[] = []
  try {
    thread.broadcast(() => makeFolder(home))
    if (thread.isLeader) opened.push(File.open(join(home, 'rows'), 'create'))
    const records = thread.isLeader ? new RecordFile(opened[0]) : undefined

    function addRows(sink: GraphSink, side: number, file: RecordFile): void {
      const shapeOf = shapeNumberer()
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
          if (!mergesRows) addTextEdge(sink, rows.id, rows.id, file.append(fields))
          else if (fields.some(Boolean))
            addTextEdge(sink, rows.id, shapeOf(fields), file.append(fields))
          if (count % ROWS_PER_REPORT > 0) continue
          thread.throwIfStopped()
          thread.progress('reading attributes', rows.rows.offset, input.end)
        }
      }
    }

    const textIds = store.ids.kind === 'text'
    const options = {
      directed: mergesRows,
      weighted: true,
      bipartite: mergesRows,
      duplicates: 'max',
      order: 'input',
      textIds,
    } as const
    const sorted = store.graph.ids.sides.map((_, side) => {
      const folder = join(home, `${side}`)
      thread.broadcast(() => makeFolder(folder))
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
        const fallback = columns.find(({ name }) => name === names[place])?.fallback ?? ''
        finder.see(fallback)
        const { parse, ...info } = finder.finish(names[place])
        return finder.isTooLong
          ? []
          : [{ ...info, at: (rank) => parse(rowAt(rank)[place] || fallback) }]
      })
      const contents = writeAttributes(thread, site.folder, job.contents, attributes)
      const repeats = mergesRows ? 0 : sorted.reduce((sum, built) => sum + built.repeats, 0)
      const tooLong = names.filter((_, place) => finders[place].isTooLong)
      return { contents, warnings: warningsOf(tables[0].input.name, repeats, tooLong) }
    })
  } finally {
    for (const file of opened) file.close()
  }
}

/** Rows that get the same number fill the same columns. */
function shapeNumberer(): (fields: string[]) => string {
  const numbers = new Map<string, string>()
  let count = 0
  return (fields) => {
    let shape = ''
    for (const field of fields) shape += field === '' ? '0' : '1'
    const number = numbers.get(shape) ?? `${count++}`
    if (numbers.size < MOST_SHAPES) numbers.set(shape, number)
    return number
  }
}

/** The fields of each rank in turn. A list's ids are some of the store's, and in the same order. */
function rowFinder({ ids }: StoreReader, lists: StoreReader[], records: RecordFile) {
  const cursors = lists.map((list) => ({ list, rows: list.adjacency('out'), next: 0, id: '' }))

  /** Each field is from the last row that fills it. */
  function merged({ rows, next }: (typeof cursors)[number]): string[] {
    const [first, end] = [rows.start(next), rows.start(next + 1)]
    const fields = records.read(rows.weight(first))
    if (end === first + 1) return fields
    const positions = fields.map((field) => (field === '' ? -1 : rows.weight(first)))
    for (let arc = first + 1; arc < end; arc++) {
      const position = rows.weight(arc)
      for (const [place, field] of records.read(position).entries())
        if (field !== '' && position > positions[place])
          [fields[place], positions[place]] = [field, position]
    }
    return fields
  }

  let [current, fields] = [-1, [] as string[]]
  return (rank: number): string[] => {
    if (rank === current) return fields
    const cursor = cursors[ids.sideOf(rank)]
    const { list, next } = cursor
    if (next < list.graph.ids.sides[0].count) cursor.id ||= list.ids.idOf(next)
    const isListed = cursor.id !== '' && cursor.id === ids.idOf(rank)
    ;[current, fields] = [rank, isListed ? merged(cursor) : []]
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
