// Writes a store again with its vertices renumbered. Ids and attributes go by rank, and so stay as they are.

import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { Arena } from '@graphmill/runtime/internal'
import { overlaidAttributes } from '../attributes/overlay.js'
import { writeAttributes } from '../attributes/write-attributes.js'
import { type ArcSource, strideOf, weightsOf } from '../build/arcs.js'
import type { BuildLocation } from '../build/build-store.js'
import { Columns } from '../build/columns.js'
import { writeSorted } from '../build/csr-writer.js'
import { BUILD_LOOPS } from '../build/loops.js'
import { MemoryPool } from '../build/memory-pool.js'
import { copySealed, sealFile } from '../files/checked-file.js'
import { ColumnWriter } from '../files/column-writer.js'
import { directionsOf, newScanner } from '../part/part.js'
import { type StoreHandle, StoreReader } from '../read/store-reader.js'
import { arcCount, type EdgeDirection } from '../schema/graph-info.js'
import { type FileName, type StoreContents, structureFiles } from '../schema/manifest.js'
import type { Renumbering } from './choose-numbers.js'

const [VERTICES_PER_CHUNK, BLOCK_RECORDS] = [2 ** 13, 2 ** 13]

/** Collective. */
export function writeReordered(
  thread: Thread,
  job: Renumbering & { store: StoreHandle; site: BuildLocation },
): StoreContents {
  const { site, order, numbers } = job
  const store = new StoreReader(job.store)
  const graph = { ...store.graph, order }
  const { vertices, directed } = graph
  const weighted = graph.weights !== undefined
  const textBytes = graph.ids.kind === 'text' ? store.file('ids.text').bytes : undefined
  const bounds = { vertices, arcs: arcCount(graph), directed, weighted, textBytes }
  const context = {
    thread,
    scratch: site.scratch,
    pool: site.pool && new MemoryPool(site.pool),
    loops: BUILD_LOOPS.on(site.workspace),
    columns: new Columns(thread, site.folder, bounds, undefined),
    stride: strideOf(weighted),
  }
  const ownMemory = () => new Arena(site.workspace.buffer).part(thread.index, thread.count)

  for (const direction of directionsOf(graph)) {
    const arena = ownMemory()
    const edges = directed ? `${direction}-edges` : 'edges'
    const arcs = renumberedArcs(thread, store, { direction, numbers, arena, edges })
    writeSorted(context, arcs, { direction, vertices, duplicates: 'min', arena, edges })
  }

  const files: StoreContents['files'] = {}
  const orders: typeof files = thread.broadcast(() =>
    order === 'input' ? {} : writeOrder(store, numbers, site.folder),
  )
  const names = [...structureFiles(graph).keys()]
  for (const [index, name] of names.entries()) {
    const path = join(site.folder, name)
    thread.beginStep('checksumming', index, names.length)
    files[name] = name.startsWith('ids.')
      ? copySealed(thread, store.file(name), path)
      : (orders[name] ?? sealFile(thread, path, ownMemory()))
  }
  return thread.broadcast(() =>
    writeAttributes(thread, site.folder, { graph, files }, overlaidAttributes(store, [])),
  )
}

interface Scan {
  direction: EdgeDirection
  numbers: Uint32Array
  arena: Arena
  /** What progress calls them. */
  edges: string
}

function renumberedArcs(
  thread: Thread,
  store: StoreReader,
  { direction, numbers, arena, edges }: Scan,
): ArcSource {
  const scanner = newScanner(store, direction, true)
  const { targets, weights } = scanner
  const stride = strideOf(weights !== undefined)
  const records = arena.take(Uint32Array, BLOCK_RECORDS * stride)
  const values = weightsOf(records)
  const count = arcCount(store.graph)

  function passOn(first: number, last: number, consume: (records: Uint32Array) => void): void {
    let used = 0
    for (let vertex = first; vertex < last; vertex++) {
      const source = numbers[vertex]
      for (let arc = scanner.start(vertex), end = scanner.start(vertex + 1); arc < end; ) {
        const from = scanner.seek(arc)
        const to = Math.min(scanner.placeUpTo(end), from + (records.length - used) / stride)
        for (let i = from; i < to; i++, used += stride) {
          records[used] = source
          records[used + 1] = numbers[targets[i]]
          if (weights) values[(used >> 1) + 1] = weights[i]
        }
        arc += to - from
        if (used < records.length) continue
        thread.throwIfStopped()
        consume(records)
        used = 0
      }
    }
    if (used > 0) consume(records.subarray(0, used))
  }

  return {
    count,
    ways: 'forward',
    scan: (kind, consume) =>
      thread.forEachRange(numbers.length, VERTICES_PER_CHUNK, (first, last) => {
        const before = kind === 'final' ? count : 0
        thread.progress(`renumbering ${edges}`, before + scanner.start(first), 2 * count)
        passOn(first, last, consume)
      }),
  }
}

function writeOrder(
  store: StoreReader,
  numbers: Uint32Array,
  folder: string,
): StoreContents['files'] {
  const write = (name: FileName, column: Uint32Array) => ({
    [name]: ColumnWriter.with(join(folder, name), (writer) => writer.append(column)),
  })
  const [vertices, ranks] = [0, 1].map(() => new Uint32Array(numbers.length))
  for (let rank = 0; rank < numbers.length; rank++) {
    vertices[rank] = numbers[store.vertexOfRank(rank)]
    ranks[vertices[rank]] = rank
  }
  return { ...write('order.vertices', vertices), ...write('order.ranks', ranks) }
}
