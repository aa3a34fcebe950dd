// Brings the lists of the store and of the changes into the numbering of the updated graph.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { type Arena, File, MIB, removeTree, withFileErrors } from '@graphmill/runtime/internal'
import { type ArcSource, strideOf } from '../../build/arcs.js'
import { Columns } from '../../build/columns.js'
import { writeSorted } from '../../build/csr-writer.js'
import type { BuildLoops } from '../../build/loops.js'
import type { SpillSite } from '../../build/spill.js'
import { BLOCK_BYTES, StoreFile } from '../../files/checked-file.js'
import { PagedFile } from '../../files/paged-file.js'
import { ListScanner, type ScannedLists } from '../../layouts/list-scanner.js'
import type { StoreReader } from '../../read/store-reader.js'
import { ArcReader, type NewNumbers } from '../../reorder/arc-reader.js'
import { arcCount, type EdgeDirection } from '../../schema/graph-info.js'
import type { Numbers } from './number-file.js'

/** What the tables of numbers must leave each thread, to sort and merge in. */
const WORKING_BYTES = 4 * MIB
const WORDS_PER_READ = 2 ** 16

export interface Lists {
  files: ScannedLists
  vertices: number
  arcs: number
  isWeighted: boolean
  /** Still to be given, as the lists are read. */
  numbers: NewNumbers
}

export interface Sorter extends SpillSite {
  loops: BuildLoops
  /** The whole team's memory. */
  workspace: Arena
}

/** It has no checksums, since it lasts only as long as the update. */
export class ScratchFile extends StoreFile {
  constructor(
    private readonly path: string,
    readonly bytes: number,
  ) {
    super()
  }

  read(into: ArrayBufferView, position: number): void {
    File.with(this.path, 'read', (file) => file.read(into, position))
  }
}

export const ownMemory = ({ thread, workspace }: Sorter) =>
  workspace.part(thread.index, thread.count)

export function readerOf(lists: Lists, direction: EdgeDirection, arena: Arena): ArcReader {
  const scanner = new ListScanner(lists.files, direction, arena, lists.isWeighted)
  const reader = new ArcReader(scanner, lists.numbers, arena)
  reader.seek(0, lists.vertices)
  return reader
}

/** Collective. Lists that ascend under the new numbers, of which there are `vertices`. */
export function renumberLists(
  sorter: Sorter,
  store: StoreReader,
  { path, keeps }: Numbers,
  { name, vertices, isWeighted }: { name: string; vertices: number; isWeighted: boolean },
): Lists {
  const { thread, workspace } = sorter
  const { graph } = store
  const arcs = arcCount(graph)
  const own: Lists = { files: store, vertices: graph.vertices, arcs, isWeighted, numbers: {} }
  if (keeps === 'numbers' || arcs === 0) return own

  const file = new ScratchFile(path, 4 * graph.vertices)
  const directions: EdgeDirection[] = graph.directed ? ['out', 'in'] : ['out']
  function sort(from: Lists, folder: string, most: number, ways: ArcSource['ways'][], on = sorter) {
    const sources = ways.map((way) => (arena: Arena) => {
      const scan = { ...from, count: from.arcs, ways: way, phase: `renumbering ${name}` }
      return readerOf(from, 'out', arena).asSource(thread, scan)
    })
    return sortLists(on, folder, { name, vertices: most, isWeighted }, sources)
  }
  const folder = join(sorter.scratch, name)

  if (workspace.freeBytes - file.bytes >= thread.count * WORKING_BYTES + BLOCK_BYTES) {
    const memory = keeps === 'order' ? workspace : workspace.borrow()
    const table = memory.take(Uint32Array, graph.vertices)
    thread.beginStep(`renumbering ${name}`, 0, 1)
    thread.forEachRange(table.length, WORDS_PER_READ, (from, to) =>
      file.read(table.subarray(from, to), 4 * from),
    )
    const lists = { ...own, numbers: { table } }
    if (keeps === 'order') return lists
    const ways = directions.map((each) => (each === 'out' ? 'forward' : 'backward'))
    return sort(lists, folder, vertices, ways, { ...sorter, workspace: memory })
  }

  // A file gives the numbers of the lists' owners only, so the arcs are turned round for those of their other ends.
  const paged = new PagedFile(file, BLOCK_BYTES)
  const numbers = { ofOwner: (vertex: number) => paged.uint32(vertex) }
  const half = `${folder}-turned`
  const turned = sort({ ...own, numbers }, half, Math.max(vertices, graph.vertices), ['backward'])
  const ways = directions.map((each) => (each === 'out' ? 'backward' : 'forward'))
  const lists = sort({ ...turned, vertices: graph.vertices, numbers }, folder, vertices, ways)
  if (thread.isLeader) removeTree(half)
  return lists
}

/** Collective. Sorts the out-arcs, and any in-arcs, into a new folder. */
export function sortLists(
  sorter: Sorter,
  folder: string,
  { name, vertices, isWeighted }: { name: string; vertices: number; isWeighted: boolean },
  sources: ((arena: Arena) => ArcSource)[],
): Lists {
  const { thread } = sorter
  const directed = sources.length > 1
  if (thread.isLeader) withFileErrors('write', folder, () => mkdirSync(folder))
  const bounds = { vertices, arcs: 0, directed, weighted: isWeighted }
  const columns = new Columns(thread, folder, bounds, undefined)
  const context = { ...sorter, columns, stride: strideOf(isWeighted) }
  const [{ arcs }] = sources.map((sourceIn, index) => {
    const arena = ownMemory(sorter)
    const direction = index === 0 ? 'out' : 'in'
    const sorting = { direction, vertices, duplicates: 'min', arena, edges: name } as const
    return writeSorted(context, sourceIn(arena), sorting)
  })
  const bytes = { offsets: 8 * (vertices + 1), targets: 4 * arcs, weights: 8 * arcs }
  const files: ScannedLists = {
    graph: { weights: isWeighted ? { min: -Infinity, max: Infinity } : undefined },
    edgeFile: (direction, part) => `${directed ? direction : 'out'}.${part}`,
    file: (each) =>
      new ScratchFile(join(folder, each), bytes[each.split('.')[1] as keyof typeof bytes]),
  }
  return { files, vertices, arcs, isWeighted, numbers: {} }
}
