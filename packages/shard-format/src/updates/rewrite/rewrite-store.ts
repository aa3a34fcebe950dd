// An update of any size, in bounded memory: merge the ids, renumber the lists, and merge those.

import { join } from 'node:path'
import type { Thread } from '@graphmill/runtime'
import { Arena, File } from '@graphmill/runtime/internal'
import type { ArcSource } from '../../build/arcs.js'
import type { BuildLocation } from '../../build/build-store.js'
import { BUILD_LOOPS } from '../../build/loops.js'
import { MemoryPool } from '../../build/memory-pool.js'
import { copySealed, type StoreFile } from '../../files/checked-file.js'
import { directionsOf } from '../../part/part.js'
import { type StoreHandle, StoreReader } from '../../read/store-reader.js'
import { type GraphInfo, UNIT_WEIGHTS } from '../../schema/graph-info.js'
import { type StoreContents, structureFiles } from '../../schema/manifest.js'
import type { Changes, EdgeTally } from '../rules.js'
import { mergeIds, type Three } from './merge-ids.js'
import { mergeLists } from './merge-lists.js'
import { type Lists, ownMemory, renumberLists, type Sorter, sortLists } from './renumber-lists.js'

const RANKS_PER_BLOCK = 2 ** 13

export interface RewriteJob extends Changes<StoreHandle> {
  store: StoreHandle
  site: BuildLocation
}

/** Collective. Writes the ids and edges of the updated graph, though not its attributes. */
export function rewriteStore(
  thread: Thread,
  { store, additions, removals, rule, site }: RewriteJob,
): StoreContents & { tally: EdgeTally } {
  const { folder, scratch } = site
  const { attributes: _, ...old } = store.graph
  const { directed } = old
  const handles: Three<StoreHandle> = [store, additions, removals]
  const { ids, vertices, files, numbers } = thread.broadcast(() => mergeIds(thread, handles, site))
  const sorter: Sorter = {
    thread,
    scratch,
    pool: site.pool && new MemoryPool(site.pool),
    loops: BUILD_LOOPS.on(site.workspace),
    workspace: new Arena(site.workspace.buffer),
  }
  if (old.order !== 'input') {
    const ranks =
      vertices === old.vertices && ids.kind === old.ids.kind
        ? new StoreReader(store).file('order.ranks')
        : ranksByVertex(sorter, join(folder, 'order.vertices'), vertices)
    thread.beginStep('writing the order', 0, 1)
    files['order.ranks'] = copySealed(thread, ranks, join(folder, 'order.ranks'))
  }

  const lists = ['edges', 'additions', 'removals'].map((name, index) => {
    const [handle, own] = [handles[index], numbers[index]]
    if (!handle || !own) return undefined
    const isWeighted = name !== 'removals' && handle.graph.weights !== undefined
    return renumberLists(sorter, new StoreReader(handle), own, { name, vertices, isWeighted })
  }) as Three<Lists>
  const isWeighted = lists[0].isWeighted || Boolean(lists[1]?.isWeighted && lists[1].arcs > 0)
  const merging = { folder, vertices, directed, isWeighted, rule }
  // The leader has one, since only its progress is shown.
  const own = directionsOf(old)
    .filter((_, index) => index % thread.count === thread.index)
    .map((direction) =>
      mergeLists(thread, lists, { ...merging, direction, arena: ownMemory(sorter) }),
    )
  const [out, back = out] = thread.gather(own).flat()

  const graph: GraphInfo = {
    ...old,
    vertices,
    edges: directed ? out.arcs : (out.arcs + out.selfLoops) / 2,
    selfLoops: out.selfLoops,
    weights: isWeighted ? (out.arcs > 0 ? out.range : UNIT_WEIGHTS) : undefined,
    ids,
    degrees: { out: out.degrees, in: back.degrees },
  }
  const all = { ...files, ...out.files, ...back.files }
  const entries = [...structureFiles(graph).keys()].map((name) => [name, all[name]])
  return { graph, files: Object.fromEntries(entries), tally: out.tally }
}

/** Collective. Sorts an arc from each vertex to its rank, whose targets are then the ranks. */
function ranksByVertex(sorter: Sorter, verticesPath: string, vertices: number): StoreFile {
  const { thread } = sorter
  function sourceIn(arena: Arena): ArcSource {
    const records = arena.take(Uint32Array, 2 * RANKS_PER_BLOCK)
    const column = new Uint32Array(RANKS_PER_BLOCK)
    const scan: ArcSource['scan'] = (_, consume) => {
      thread.beginStep('ranking vertices', 0, 1)
      thread.forEachRange(vertices, RANKS_PER_BLOCK, (first, end) => {
        const count = end - first
        File.with(verticesPath, 'read', (file) => file.read(column.subarray(0, count), 4 * first))
        for (let i = 0; i < count; i++) {
          records[2 * i] = column[i]
          records[2 * i + 1] = first + i
        }
        consume(records.subarray(0, 2 * count))
      })
    }
    return { count: vertices, ways: 'forward', scan }
  }
  const shape = { name: 'ranks', vertices, isWeighted: false }
  const { files } = sortLists(sorter, join(sorter.scratch, 'ranks'), shape, [sourceIn])
  return files.file('out.targets')
}
