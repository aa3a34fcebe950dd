// Writes a store again with its vertices renumbered. Ids and attributes go by rank, and so stay as they are.

import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { Arena } from '@graphmill/runtime/internal'
import { overlaidAttributes } from '../attributes/overlay.js'
import { writeAttributes } from '../attributes/write-attributes.js'
import { strideOf } from '../build/arcs.js'
import type { BuildLocation } from '../build/build-store.js'
import { Columns } from '../build/columns.js'
import { writeSorted } from '../build/csr-writer.js'
import { BUILD_LOOPS } from '../build/loops.js'
import { MemoryPool } from '../build/memory-pool.js'
import { copySealed, sealFile } from '../files/checked-file.js'
import { ColumnWriter } from '../files/column-writer.js'
import { directionsOf, newScanner } from '../part/part.js'
import { type StoreHandle, StoreReader } from '../read/store-reader.js'
import { arcCount } from '../schema/graph-info.js'
import { type FileName, type StoreContents, structureFiles } from '../schema/manifest.js'
import { ArcReader } from './arc-reader.js'
import type { Renumbering } from './choose-numbers.js'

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
    const reader = new ArcReader(newScanner(store, direction, true), { table: numbers }, arena)
    const phase = `renumbering ${edges}`
    const arcs = reader.asSource(thread, { vertices, count: bounds.arcs, ways: 'forward', phase })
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
