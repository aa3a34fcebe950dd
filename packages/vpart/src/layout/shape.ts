// What a V-Part layout holds, as docs/store-format.md specifies it.
//
// Vertices are renumbered partition by partition, and each partition is cut into blocks. The source
// table of a partition has an entry, a mirror, for each vertex with edges into it. The mirrors that
// one block has in one partition are a cell.

import { layoutEdges, type Orientation } from '@graphmill/out-of-core/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { type ColumnFile, placePages } from '@graphmill/shard-format/internal'

/** A vertex's mirrors in one group of partitions are the bits of a 16-bit word. */
export const MAX_GROUP_SIZE = 16
/** In a mirror's word, beside its degree: its list ends with its self-loops. */
export const ENDS_WITH_LOOPS = 2 ** 31

/** Plain data. */
export interface Shape {
  graph: GraphInfo
  orientation: Orientation
  partitions: number
  /** The partitioner fills so many partitions at a time, from a range of the store's vertices. */
  groupSize: number
  /** At most 2^16. */
  blockVertices: number
}

export interface Block {
  id: number
  first: number
  count: number
}

export interface Group {
  index: number
  firstPartition: number
  partitions: number
  /** Its vertices are the same range before and after renumbering. */
  first: number
  end: number
}

/** Where partitions, groups, blocks and cells begin. */
export class Geometry {
  readonly vertices: number
  readonly partitions: number
  readonly groups: number
  /** No partition has more vertices. */
  readonly capacity: number
  readonly blocksPerPartition: number
  readonly blocks: number
  readonly cells: number

  constructor(readonly shape: Shape) {
    this.vertices = shape.graph.vertices
    this.partitions = shape.partitions
    this.groups = Math.ceil(shape.partitions / shape.groupSize)
    this.capacity = Math.ceil(this.vertices / shape.partitions)
    this.blocksPerPartition = Math.ceil(this.capacity / shape.blockVertices)
    this.blocks = this.blocksPerPartition * shape.partitions
    this.cells = this.blocks * shape.partitions
  }

  firstVertex(partition: number): number {
    return Math.floor((partition * this.vertices) / this.partitions)
  }

  size(partition: number): number {
    return this.firstVertex(partition + 1) - this.firstVertex(partition)
  }

  group(index: number): Group {
    const firstPartition = index * this.shape.groupSize
    const partitions = Math.min(this.shape.groupSize, this.partitions - firstPartition)
    const first = this.firstVertex(firstPartition)
    return {
      index,
      firstPartition,
      partitions,
      first,
      end: this.firstVertex(firstPartition + partitions),
    }
  }

  /** The last block of a partition may be empty. */
  block(partition: number, index: number): Block {
    const { blockVertices } = this.shape
    return {
      id: partition * this.blocksPerPartition + index,
      first: this.firstVertex(partition) + index * blockVertices,
      count: Math.min(blockVertices, this.size(partition) - index * blockVertices),
    }
  }

  cell(partition: number, block: number): number {
    return partition * this.blocks + block
  }
}

function columnBytes(shape: Shape, mirrors: number) {
  const { vertices, cells, groups } = new Geometry(shape)
  const edges = layoutEdges(shape.graph, shape.orientation)
  const weightBytes = shape.graph.weights ? 8 : 0
  return {
    header: 16,
    firstMirrors: 8 * (cells + 1),
    firstEdges: 8 * (cells + 1),
    places: shape.groupSize > 1 ? 2 * vertices : 0,
    ranks: 4 * vertices,
    outDegrees: 4 * vertices,
    inDegrees: 4 * vertices,
    outWeights: weightBytes * vertices,
    mirrorBits: 2 * groups * vertices,
    targets: 4 * edges,
    weights: weightBytes * edges,
    // Last, because the builder learns their number only as it writes them.
    mirrors: 4 * mirrors,
  }
}

export type Column = keyof ReturnType<typeof columnBytes>
export type LayoutFile = ColumnFile<Column>

export const placeColumns = (shape: Shape, mirrors: number) =>
  placePages(columnBytes(shape, mirrors))

export function layoutName({ orientation, partitions, groupSize, blockVertices }: Shape): string {
  return `vpart-${orientation}-parts${partitions}-group${groupSize}-block${blockVertices}`
}

export function mostMirrors({ graph, orientation, partitions }: Shape): number {
  const isOneList = orientation === 'out' || orientation === 'in'
  const withoutEdges = isOneList ? (graph.degrees[orientation].histogram[0] ?? 0) : 0
  return Math.min(layoutEdges(graph, orientation), partitions * (graph.vertices - withoutEdges))
}
