// Writes the ids of the updated graph, and finds what becomes of each vertex of the store and of the changes.

import { join } from 'node:path'
import { ResourceError, type Thread } from '@graphmill/runtime'
import { formatCount, KIB } from '@graphmill/runtime/internal'
import { ColumnWriter } from '../../files/column-writer.js'
import { type StoreHandle, type StoreReader, scatteredReader } from '../../read/store-reader.js'
import type { GraphInfo, IdSide } from '../../schema/graph-info.js'
import { MAX_VERTICES } from '../../schema/limits.js'
import type { FileName, StoreContents } from '../../schema/manifest.js'
import { ENDED, type IdCursor, openIds } from './id-cursors.js'
import { type Numbers, NumberWriter } from './number-file.js'

const CACHE_BYTES = 256 * KIB
const IDS_PER_REPORT = 256

/** The store, the additions and the removals. */
export type Three<Each> = [old: Each, added: Each | undefined, removed: Each | undefined]

export interface MergedIds extends Pick<GraphInfo, 'ids' | 'vertices'> {
  /** The ids, and any `order.vertices`. */
  files: StoreContents['files']
  numbers: Three<Numbers>
}

interface Outputs {
  id(cursor: IdCursor): void
  order: ColumnWriter | undefined
  numbers: Three<NumberWriter>
}

/** Runs on one thread. A text among the additions' ids turns all into text. */
export function mergeIds(
  thread: Thread,
  handles: Three<StoreHandle>,
  { folder, scratch }: { folder: string; scratch: string },
): MergedIds {
  const stores = handles.map(
    (each) => each && scatteredReader(each, CACHE_BYTES),
  ) as Three<StoreReader>
  const [old, added] = stores
  const kind = added?.ids.kind === 'text' ? 'text' : old.ids.kind
  const files: MergedIds['files'] = {}
  const numbers: (Numbers | undefined)[] = []
  let sides: IdSide[] = []

  function write(name: FileName | undefined, fill: (writer?: ColumnWriter) => void): void {
    if (name) files[name] = ColumnWriter.with(join(folder, name), fill)
    else fill()
  }
  function number(writers: (NumberWriter | undefined)[], use: (all: Outputs['numbers']) => void) {
    const index = writers.length
    const vertices = stores[index]?.graph.vertices
    if (index === stores.length) use(writers as Outputs['numbers'])
    else if (vertices === undefined) number([...writers, undefined], use)
    else
      numbers[index] = NumberWriter.with(join(scratch, `numbers-${index}`), vertices, (writer) =>
        number([...writers, writer], use),
      )
  }
  write(kind === 'text' ? 'ids.text' : 'ids.integers', (writer) =>
    write(kind === 'text' ? 'ids.offsets' : undefined, (offsets) =>
      write(old.graph.order === 'input' ? undefined : 'order.vertices', (order) =>
        number([], (writers) => {
          const ids = writer as ColumnWriter
          offsets?.uint64(0)
          function id(cursor: IdCursor): void {
            cursor.write(ids)
            offsets?.uint64(ids.length)
          }
          sides = mergeSides(thread, stores, kind, { id, order, numbers: writers })
        }),
      ),
    ),
  )
  if (old.graph.order !== 'input') numbers[0] = { path: '', keeps: 'numbers' }
  const vertices = sides.reduce((sum, { count }) => sum + count, 0)
  return { ids: { kind, sides }, vertices, files, numbers: numbers as Three<Numbers> }
}

/** In id order a vertex is its rank. In any other the old keep their numbers, and the new come last. */
function mergeSides(
  thread: Thread,
  stores: Three<StoreReader>,
  kind: GraphInfo['ids']['kind'],
  { id, order, numbers: [ofOld, ofAdded, ofRemoved] }: Outputs,
): IdSide[] {
  const [store] = stores
  const total = stores.reduce((sum, each) => sum + (each?.graph.vertices ?? 0), 0)
  let [rank, fresh, done] = [0, store.graph.vertices, 0]
  function advance(cursor: IdCursor): void {
    cursor.next()
    if (++done % IDS_PER_REPORT > 0) return
    thread.throwIfStopped()
    thread.progress('merging ids', done, total)
  }

  return store.graph.ids.sides.map((_, side) => {
    const cursors = stores.map((each) => each && openIds(each, side, kind))
    const [old, added, removed] = cursors as Three<IdCursor>
    const first = rank
    let negative = 0
    for (;;) {
      const hasAdded = added !== undefined && added.rank !== ENDED
      if (old.rank === ENDED && !hasAdded) return { count: rank - first, negative }
      const ahead = !hasAdded ? -1 : old.rank === ENDED ? 1 : old.compare(added)
      const cursor = ahead <= 0 ? old : (added as IdCursor)
      if (rank === MAX_VERTICES)
        throw new ResourceError(`A graph can have at most ${formatCount(MAX_VERTICES)} vertices.`)
      const vertex = !order ? rank : ahead <= 0 ? store.vertexOfRank(old.rank) : fresh++
      id(cursor)
      order?.uint32(vertex)
      rank++
      if (cursor.isNegative) negative++
      if (ahead <= 0) {
        for (let behind = -1; removed && removed.rank !== ENDED && behind < 0; advance(removed)) {
          behind = removed.compare(old)
          if (behind > 0) break
          if (behind === 0) ofRemoved?.set(removed.rank, vertex)
        }
        if (!order) ofOld.set(old.rank, vertex)
        advance(old)
      }
      if (ahead >= 0 && added) {
        ofAdded?.set(added.rank, vertex)
        advance(added)
      }
    }
  })
}
