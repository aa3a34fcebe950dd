// Derives a V-Part layout from the store's lists, within a workspace.

import type { Thread } from '@graphmill/runtime'
import { Arena, KIB } from '@graphmill/runtime/internal'
import {
  ColumnFile,
  type LayoutLocation,
  type StoreHandle,
  StoreReader,
} from '@graphmill/shard-format/internal'
import { Numbering, partitionGroup, SPAN_BITS } from './partitioner.js'
import { Geometry, placeColumns, type Shape } from './shape.js'
import { segmentCounts, writeSourceTables } from './source-tables.js'
import { firstNumbers, writeVertexColumns } from './vertex-columns.js'
import { shareBytes, VertexShare } from './vertex-share.js'

const CACHE_BYTES = 128 * KIB

export interface LayoutBuild {
  store: StoreHandle
  site: LayoutLocation
  shape: Shape
  workspace: SharedArrayBuffer
}

export function buildBytes(geometry: Geometry, threads: number): number {
  const { partitions, groupSize } = geometry.shape
  const threadBytes = shareBytes(groupSize) + 8 * segmentCounts(partitions, groupSize)
  return Numbering.bytesFor(geometry) + 16 * geometry.cells + threads * threadBytes + KIB
}

export function buildLayout(thread: Thread, { store, site, shape, workspace }: LayoutBuild): void {
  const geometry = new Geometry(shape)
  const { cells, partitions } = geometry
  const file = new ColumnFile(site, placeColumns(shape, 0))
  const arena = new Arena(workspace)
  const numbering = new Numbering(geometry, arena)
  const firstMirrors = arena.take(Float64Array, cells + 1).fill(-1, ...thread.share(cells))
  const firstEdges = arena.take(Float64Array, cells + 1)
  const segments = arena.take(
    Float64Array,
    thread.count * segmentCounts(partitions, shape.groupSize),
  )
  const reader = new StoreReader(store, CACHE_BYTES)
  const share = new VertexShare(
    thread,
    reader,
    geometry,
    file,
    arena.part(thread.index, thread.count),
  )
  const groups = Array.from({ length: geometry.groups }, (_, index) => geometry.group(index))
  const isPartitioner = thread.isLeader && shape.groupSize > 1

  for (const group of isPartitioner ? groups : []) {
    partitionGroup(thread, geometry, group, share.lists, numbering)
    file.write('places', numbering.places.subarray(0, group.end - group.first), group.first)
  }
  thread.barrier()
  const numbers = firstNumbers(share)
  const sources = thread.sum(writeVertexColumns(share, numbers))

  let totals = { mirrors: 0, edges: 0 }
  for (const group of groups) {
    if (isPartitioner && groups.length > 1) {
      file.readBack('places', numbering.places.subarray(0, group.end - group.first), group.first)
      numbering.index(group.end - group.first, (place) => place >>> SPAN_BITS)
    }
    thread.barrier()
    const build = { share, group, numbering, numbers, firstMirrors, firstEdges, segments }
    totals = writeSourceTables(build, totals)
  }

  if (thread.isLeader) {
    firstMirrors[cells] = totals.mirrors
    firstEdges[cells] = totals.edges
    // The cells of an empty block start where the next ones do.
    for (let cell = cells - 1; cell >= 0; cell--) {
      if (firstMirrors[cell] >= 0) continue
      firstMirrors[cell] = firstMirrors[cell + 1]
      firstEdges[cell] = firstEdges[cell + 1]
    }
    file.write('header', Float64Array.of(totals.mirrors, sources), 0)
    file.write('firstMirrors', firstMirrors, 0)
    file.write('firstEdges', firstEdges, 0)
  }
  thread.barrier()
  new ColumnFile(site, placeColumns(shape, totals.mirrors)).seal(thread)
}
