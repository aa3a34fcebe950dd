import { type RunControl, sharedArray, type Task, type Team } from '@graphmill/runtime'
import { fileBeside, type NumberArray } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import {
  type EdgeDirection,
  type FileName,
  type LoadedFiles,
  structureFiles,
} from '@graphmill/shard-format/internal'
import type { StoredLists } from '../codecs/stored-lists.js'
import type { GraphData } from '../graph/graph-data.js'
import { loadedBytes, type Wanted } from './files.js'
import { ListHeap } from './list-heap.js'
import { bytesOf, type Loaded, type LoadRequest } from './load.js'

export const LIGRA_TASKS = fileBeside(import.meta.url, 'ligra-tasks.js')
const LOAD_TASK: Task<LoadRequest, Loaded> = { module: LIGRA_TASKS, name: 'load' }
/** Reserved in a new heap, so that later jobs find room in it. */
const AMPLE_BYTES_PER_VERTEX = 32

/** The files of a store that are in memory: plain ones in one heap if they can be, and else each by itself. */
export class LoadedLists {
  private loaded: Loaded = {}
  private heap: ListHeap | undefined
  private isOpen = false

  constructor(private readonly store: StoreReader) {}

  /** At most. A store that is held in memory is not counted. */
  get residentBytes(): number {
    return this.heap?.residentBytes ?? this.bytesOf(Object.keys(this.loaded) as FileName[])
  }

  /** Those that are under no codec. */
  get plain(): LoadedFiles {
    return Object.fromEntries(Object.entries(this.loaded).filter(([, each]) => !('codec' in each)))
  }

  bytesOf(names: FileName[]): number {
    return names.reduce((sum, name) => sum + bytesOf(this.loaded[name] as Uint32Array), 0)
  }

  /** What is resident, and of no use to a job. */
  idleBytes({ files }: Wanted, arrayBytes: number): number {
    const useful = files.filter((name) => name in this.loaded)
    if (!this.heap) return this.residentBytes - this.bytesOf(useful)
    return Math.max(0, this.residentBytes - this.heapBytesFor(useful) - arrayBytes)
  }

  /** What loading these would add, in a heap. */
  missingBytes(files: FileName[]): number {
    const missing = files.filter((name) => !(name in this.loaded || this.inPlace(name)))
    return loadedBytes(this.store.graph, { files: missing, coding: undefined })
  }

  hasRoom({ files }: Wanted, arrayBytes: number): boolean {
    const missing = files.filter((name) => !(name in this.loaded))
    return !this.heap || this.heapBytesFor(missing, arrayBytes) <= this.heap.freeBytes
  }

  /** The first job settles where the files go. Returns whether that is a heap. */
  open(wanted: Wanted, arrayBytes: number): boolean {
    const { graph, handle } = this.store
    if (!this.isOpen && !wanted.coding) {
      this.heap = handle.held && ListHeap.beside(handle.held)
      if (!this.heap || !this.hasRoom(wanted, arrayBytes)) {
        this.heap = undefined
        const all = [...structureFiles(graph).keys()].filter((name) => !name.startsWith('ids.'))
        const ampleBytes = this.heapBytesFor(
          all,
          arrayBytes + AMPLE_BYTES_PER_VERTEX * graph.vertices,
        )
        this.heap = ListHeap.create(this.heapBytesFor(wanted.files, arrayBytes), ampleBytes)
      }
    }
    this.isOpen = true
    return this.heap !== undefined
  }

  async load(team: Team, { files: wanted, coding }: Wanted, control: RunControl): Promise<void> {
    const { heap, store } = this
    for (const name of wanted) {
      const inPlace = this.inPlace(name)
      if (inPlace) this.loaded[name] = inPlace
    }
    const files = wanted.filter((name) => !(name in this.loaded))
    if (files.length === 0) return
    const sizes = new Map(files.map((name) => [name, this.mostBytesOf(name)]))
    const places = heap && { buffer: heap.heap.buffer, starts: heap.place(sizes) }
    const request = { store: store.handle, files, held: this.loaded, coding, places }
    this.loaded = await team.run(LOAD_TASK, request, control)
  }

  /** Room in the heap for a compiled kernel's arrays. */
  lend(bytes: number) {
    return (this.heap as ListHeap).lend(bytes)
  }

  /** Only what a job asked for: weights that an earlier job loaded would slow its loops. */
  among(files: FileName[]): Pick<GraphData, 'out' | 'in' | 'ranks'> {
    const find = (name: FileName) => (files.includes(name) ? this.loaded[name] : undefined)
    const adjacency = (direction: EdgeDirection): StoredLists => {
      const lists = find(this.store.edgeFile(direction, 'targets'))
      return {
        offsets: find(this.store.edgeFile(direction, 'offsets')) as Uint32Array,
        targets: lists instanceof Uint32Array ? lists : sharedArray(Uint32Array, 0),
        coded: lists && 'codec' in lists ? lists : undefined,
        weights: find(this.store.edgeFile(direction, 'weights')) as NumberArray | undefined,
      }
    }
    const ranks = this.loaded['order.ranks'] as Uint32Array | undefined
    return { out: adjacency('out'), in: adjacency('in'), ranks }
  }

  /** A file that the store holds in this very heap, in the form that the loops read. */
  private inPlace(name: FileName): Uint32Array | undefined {
    const { held } = this.store.handle
    const file = held?.files[name]
    if (!file || this.heap?.heap !== held.heap || !/\.(targets|ranks)$/.test(name)) return undefined
    return new Uint32Array(held.heap.buffer, file.start, file.bytes / 4)
  }

  private mostBytesOf(name: FileName): number {
    return loadedBytes(this.store.graph, { files: [name], coding: undefined })
  }

  private heapBytesFor(names: FileName[], arrayBytes = 0): number {
    const copied = names.filter((name) => !this.inPlace(name))
    return ListHeap.bytesFor([...copied.map((name) => this.mostBytesOf(name)), arrayBytes])
  }
}
