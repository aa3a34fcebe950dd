import { join } from 'node:path'
import { InputError, ResourceError, UsageError } from '@graphmill/runtime'
import {
  availableMemory,
  KIB,
  type Message,
  MIB,
  option,
  Pacer,
  quoted,
  requireMemory,
  ScratchFolder,
  say,
  statOf,
  warningsAndNotes,
} from '@graphmill/runtime/internal'
import { type GraphInfo, Store } from '@graphmill/shard-format'
import {
  changedEdges,
  type DraftOptions,
  isIntegerId,
  type Overlay,
  StoreDraft,
  type WeightRule,
} from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import type { ReadOptions } from '../contract/read-options.js'
import { containerOf } from '../files/containers.js'
import { displayName, STANDARD_INPUT } from '../files/opener.js'
import { type ImportReport, importGraph } from '../import/import-graph.js'
import { type Edges, spoolEdges, spoolVertices, type Vertices } from '../import/spool.js'
import { applyChanges, makeRoomForUpdate } from './apply-changes.js'

/** Starting threads would take longer than reading so small a file. */
const SMALL_BYTES = { plain: MIB, packed: 128 * KIB }

/** The options for reading apply to both files. */
export interface UpdateOptions
  extends Omit<ReadOptions, 'order' | 'vertices' | 'isKnownId' | 'exactIds'>,
    Pick<DraftOptions, 'patienceMs'>,
    Resources {
  add?: string | Edges
  /** These go first. Their vertices stay. */
  remove?: string | Edges
  /** Further vertices: a file, or ids. A table's further columns set the attributes of those that it lists. */
  vertices?: string | Vertices
  /** Merge the buffered updates into the store's files, however few they are. */
  merge?: boolean
  /** The store's lock, if the caller took it earlier. It is given up. */
  draft?: StoreDraft
}

/** The graph after an update, and what changed. */
export interface UpdateReport {
  graph: GraphInfo
  added: number
  removed: number
  reweighted: number
  /** Edges to remove that were not there, and edges to add that were, with the same weight. */
  missing: number
  present: number
  newVertices: number
  /** Otherwise the changes wait in the store's buffer. */
  merged: boolean
  /** How each file was understood. */
  read: (ImportReport & { file: string })[]
  /** Those of the files are in `read`. */
  warnings: Message[]
  /** The same as text. */
  notes: string[]
}

/** Changes a store in one step: a failure or a crash leaves it as it was, or wholly updated. */
export async function updateStore(path: string, options: UpdateOptions): Promise<UpdateReport> {
  const { add, remove, vertices, merge } = options
  if (add === undefined && remove === undefined && vertices === undefined && !merge)
    throw new UsageError(
      say`There is nothing to do. Pass ${option('add')}, ${option('remove')}, ${option('vertices')} or ${option('merge')}.`,
    )
  if (add === STANDARD_INPUT && remove === STANDARD_INPUT)
    throw new UsageError(
      say`Only one of ${option('add')} and ${option('remove')} can be standard input.`,
    )
  Store.open(path).close()
  const draft = options.draft ?? (await StoreDraft.open(path, { ...options, force: true }))
  const cleanUps = [() => draft.discard()]
  try {
    const scratch = new ScratchFolder(options.scratch)
    cleanUps.unshift(() => scratch.remove())
    const open = (folder: string) => {
      const store = Store.open(folder)
      cleanUps.unshift(() => store.close())
      return store
    }
    const resources = { ...options, memoryBytes: options.memoryBytes ?? availableMemory() }
    return await new Update(open(path), resources, scratch.path, open).run(draft)
  } finally {
    runAll(cleanUps)
  }
}

/** One that fails must not leave the store locked. */
function runAll([first, ...rest]: (() => void)[]): void {
  try {
    first()
  } finally {
    if (rest.length > 0) runAll(rest)
  }
}

function isSmallFile(path: string): boolean {
  const stats = statOf(path)
  if (!stats?.isFile()) return false
  const isPacked = () => containerOf({ name: path, path, start: 0, end: stats.size }) !== undefined
  return stats.size < SMALL_BYTES.packed || (stats.size < SMALL_BYTES.plain && !isPacked())
}

class Update {
  private readonly read: UpdateReport['read'] = []
  private readonly warnings: Message[] = []

  constructor(
    private readonly store: Store,
    private readonly options: UpdateOptions & { memoryBytes: number },
    private readonly scratch: string,
    private readonly open: (path: string) => Store,
  ) {}

  async run(draft: StoreDraft): Promise<UpdateReport> {
    const { store, options, scratch, read, warnings } = this
    const { add, remove, vertices, idColumn, duplicates, columns, merge = false } = options
    if (options.directed && !store.graph.directed)
      throw new UsageError(say`${store.path} is undirected. Leave out ${option('directed', true)}.`)
    await makeRoomForUpdate(store, options, { add, remove, vertices })
    const removals = await this.load('remove', remove, { columns: columns?.slice(0, 2) })
    const listed = typeof vertices === 'object' ? join(this.scratch, 'vertices.tsv') : vertices
    if (typeof vertices === 'object')
      await spoolVertices(listed as string, vertices, options, { hasSides: store.ids.bipartite })
    const additions = await this.load('add', add ?? (vertices === undefined ? undefined : []), {
      vertices: listed,
      idColumn,
      duplicates,
    })
    const overlays: Overlay[] = []
    if (additions?.ids.kind === 'text' && store.ids.kind !== 'text')
      await this.warnOfText(additions)
    if (additions) overlays.push({ store: additions.handle, clears: add === undefined })
    // An empty field removes a value, but only of a vertex that the table lists.
    if (additions?.graph.attributes && add !== undefined && listed !== undefined) {
      const own = await this.load('listed', [], { vertices: listed, idColumn }, additions)
      overlays.push({ store: (own as Store).handle, clears: true })
    }

    const rule: WeightRule = duplicates ?? (additions?.graph.weights ? 'replace' : 'keep')
    const layers = overlays.filter((each) => each.store.graph.attributes)
    const edit = { removals, additions, rule, overlays: layers, mustMerge: merge }
    const { graph, tally, merged } = await applyChanges(store, edit, { draft, scratch }, options)
    const edgesOf = (changes?: Store) => (changes ? changedEdges(changes.graph, graph) : 0)
    return {
      graph,
      ...tally,
      missing: edgesOf(removals) - tally.removed,
      present: edgesOf(additions) - tally.added - tally.reweighted,
      newVertices: graph.vertices - store.graph.vertices,
      merged,
      read,
      ...warningsAndNotes(warnings),
    }
  }

  /** As a store of its own, in id order. */
  private async load(
    role: string,
    edges: string | Edges | undefined,
    given: ReadOptions,
    beside?: Store,
  ) {
    if (edges === undefined) return undefined
    const { graph, ids } = this.store
    const { team, vertices: _, duplicates: __, idColumn: ___, ...rest } = this.options
    const file = typeof edges === 'string' ? edges : join(this.scratch, `${role}.csv`)
    const spooled = typeof edges === 'string' ? {} : await spoolEdges(file, edges, this.options)
    const isSmall = [file, given.vertices ?? file].every(isSmallFile)
    const path = join(this.scratch, role)
    const report = await importGraph(file, path, {
      ...rest,
      ...given,
      ...spooled,
      where: Array.isArray(edges) && edges.length === 0 ? undefined : rest.where,
      team: isSmall && !team.isDetached ? team.resized(1) : team,
      memoryBytes: rest.memoryBytes - this.store.bufferedBytes,
      directed: graph.directed ? rest.directed : false,
      bipartite: graph.ids.sides.length > 1 || rest.bipartite,
      textIds: graph.ids.kind === 'text',
      isKnownId: (id) =>
        (ids.admits(id) && graph.ids.sides.some((_, side) => ids.locate(id, side) >= 0)) ||
        (beside !== undefined && beside.ids.rankOf(id) >= 0),
      order: 'input',
      durable: false,
    }).catch((error) => {
      // The import does not know of the buffer.
      const { bufferedBytes } = this.store
      if (error instanceof ResourceError && error.enoughBytes && bufferedBytes > 0)
        requireMemory('This update', error.enoughBytes + bufferedBytes, rest.memoryBytes)
      throw error
    })
    if (report.graph.ids.sides.length !== graph.ids.sides.length)
      throw new InputError(
        `Only one of ${displayName(file)} and ${this.store.path} is bipartite. Give the changes as an edge list.`,
      )
    if (typeof edges === 'string') this.read.push({ ...report, file })
    else if (typeof this.options.vertices === 'string' && role === 'add')
      this.warnings.push(...report.warnings)
    return this.open(path)
  }

  private async warnOfText({ ids, graph }: Store): Promise<void> {
    if (this.store.graph.vertices === 0) return
    let rank = 0
    const pacer = new Pacer(this.options)
    for (; rank < graph.vertices - 1 && isIntegerId(ids.idOf(rank)); rank++)
      if (pacer.isDue()) await pacer.pause('looking up ids', rank, graph.vertices)
    this.warnings.push(
      `The id ${quoted(ids.idOf(rank))} is no plain integer, so all the store's ids are now text, and ordered as text.`,
    )
  }
}
