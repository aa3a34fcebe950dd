import { mkdirSync, renameSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import {
  availableMemory,
  type File,
  type Message,
  MIB,
  removeTree,
  requireThreads,
  ScratchFolder,
  warningsAndNotes,
  withFileErrors,
} from '@graphmill/runtime/internal'
import { type GraphInfo, Store } from '@graphmill/shard-format'
import {
  type HeldColumns,
  leastBuildBytes,
  type OrderChoice,
  openHandle,
  type StoreContents,
  StoreDraft,
  type StoreHandle,
  StoreReader,
  structureBytes,
} from '@graphmill/shard-format/internal'
import { isWorthCollecting } from '../base/resources.js'
import { requireRoom } from '../base/space.js'
import { checkReadOptions, refuseForStore } from '../contract/read-options.js'
import { isStoreFolder } from '../files/finding/store-folder.js'
import { type FormatName, formatNamed } from '../formats/list.js'
import { checkPartOptions, choosesPart, choosesVertices } from '../select/options.js'
import { selectPart } from '../select/select-part.js'
import { readGraph } from './read-graph.js'
import { reorderStore } from './reorder.js'
import { placesOf } from './require-space.js'
import { IMPORT_TASK, type ImportOptions, type Reading } from './run-plan.js'
import { readVertexList } from './vertex-list.js'

/** What a format, a compression or a job on a modest graph adds to the least import. */
const USUAL_EXTRA_BYTES = 78 * MIB

/** The graph that an import built, and how it understood the file. */
export interface ImportReport {
  graph: GraphInfo
  format: FormatName | 'store'
  /** How the file was understood, such as "CSV (columns from → to), gzip". */
  description: string
  /** Edges that were merged into an earlier one. */
  repeats: number
  /** With `where`, for a file: how many rows it has, and for how many the condition holds. */
  rows?: { read: number; kept: number }
  /** If `graph` is a part that was taken of a store, or by its vertices: the graph that it is a part of. */
  whole?: GraphInfo
  /** Choices made and things left out, each with the option that changes it. */
  warnings: Message[]
  /** The same as text, with the options spelled as flags. */
  notes: string[]
}

/**
 * Reads a graph, or a part of one, into a store. The source is a file, a folder or pattern of parts,
 * another store, or standard input for `-`. A failure leaves nothing behind.
 */
export async function importGraph(
  file: string,
  storePath: string,
  options: ImportOptions,
): Promise<ImportReport> {
  const { report, garbageBytes } = await importFile(file, storePath, { ...options, mayHold: false })
  if (garbageBytes > 0) await options.team.reclaimMemory()
  return report
}

interface Imported {
  report: ImportReport
  held?: HeldColumns
  garbageBytes: number
}

/** With `mayHold`, a graph that fits stays in memory, and no store is made. */
export async function importFile(
  file: string,
  storePath: string,
  options: Reading['options'],
): Promise<Imported> {
  checkReadOptions(options)
  checkPartOptions(options)
  // An unknown name is refused before any work is done.
  if (options.format !== undefined) formatNamed(options.format)
  const memoryBytes = options.memoryBytes ?? availableMemory()
  const source = isStoreFolder(file) ? Store.open(file) : undefined
  let draft: StoreDraft | undefined
  let run: Import | undefined
  try {
    if (source) refuseForStore(source, { ...options, order: undefined })
    else {
      requireThreads(options.team, 'Importing', leastBuildBytes, memoryBytes, {
        enoughBytes: leastBuildBytes(Math.min(...options.team.sizes)) + USUAL_EXTRA_BYTES,
        note: 'That is before the file is read: work on a large graph may need more.',
      })
      options.team.warmUp(IMPORT_TASK)
    }
    draft = await StoreDraft.open(storePath, options)
    run = new Import(draft, { ...options, memoryBytes })
    return await (source ? run.fromStore(source) : run.fromFile(file))
  } finally {
    source?.close()
    run?.close()
    draft?.discard()
  }
}

type Contents = StoreContents & { held?: HeldColumns }

class Import {
  private readonly scratch: ScratchFolder
  private readonly opened: File[] = []

  constructor(
    private readonly draft: StoreDraft,
    private readonly options: Reading['options'] & { memoryBytes: number },
  ) {
    this.scratch = new ScratchFolder(options.scratch)
  }

  async fromStore(store: Store): Promise<Imported> {
    const { options } = this
    const { order } = options
    const isPart = order === undefined || choosesPart(options)
    const storeBytes = choosesPart(options) ? 0 : structureBytes(store)
    requireRoom(
      'Importing',
      ...placesOf({ site: this.site, options }, { scratchBytes: 0, storeBytes }),
    )
    const part = isPart ? await this.partOf(store, options.where) : undefined
    let contents = part?.contents as StoreContents
    if (order && part)
      contents = await this.rewrite(contents, (each) => this.reordered(each, order))
    else if (order) contents = await this.reordered(store, order)
    await this.draft.flush(options)
    this.draft.commit(contents)
    const facts = {
      format: 'store' as const,
      description: 'a store',
      repeats: 0,
      whole: part && store.graph,
    }
    return {
      report: { ...facts, graph: contents.graph, ...warningsAndNotes(part?.warnings ?? []) },
      garbageBytes: Number(isWorthCollecting(store.graph)),
    }
  }

  async fromFile(file: string): Promise<Imported> {
    const { draft, options } = this
    const isPart = choosesVertices(options)
    const isReordered = options.order === 'locality'
    const reading = { ...options, mayHold: options.mayHold || isPart || isReordered }
    const { built, dropped, garbageBytes, warnings, ...told } = await readGraph(file, {
      site: this.site,
      memoryBytes: options.memoryBytes,
      options: reading,
    })
    let contents: Contents = built
    const isRewritten = isPart || dropped !== undefined || isReordered
    // Even a small graph may come from a large file.
    if (isRewritten && garbageBytes > 0 && !isWorthCollecting(built.graph))
      await options.team.reclaimMemory()
    if (isPart || dropped)
      contents = await this.rewrite(contents, async (whole) => {
        const part = await this.partOf(whole, undefined, dropped && this.open(dropped))
        warnings.push(...part.warnings)
        return part.contents
      })
    if (isReordered)
      contents = await this.rewrite(contents, (each) => this.reordered(each, 'locality'))
    const { graph, held } = contents
    if (!held) {
      await draft.flush(options)
      draft.commit(contents)
    }
    const facts = { graph, repeats: built.repeats, ...(isPart && { whole: built.graph }) }
    return {
      report: { ...told, ...facts, ...warningsAndNotes(warnings) },
      held,
      garbageBytes: isRewritten ? Number(isWorthCollecting(built.graph)) : garbageBytes,
    }
  }

  private get site() {
    return { folder: this.draft.dataPath, scratch: this.scratch.path }
  }

  /** Has the graph that the draft holds make way for one that is written from it. */
  private async rewrite(
    contents: Contents,
    write: (store: StoreReader) => Promise<StoreContents>,
  ): Promise<StoreContents> {
    const { draft, options } = this
    const { graph, files, held } = contents
    // So that its memory is free for whatever step comes next.
    contents.held = undefined
    if (isWorthCollecting(graph)) await options.team.reclaimMemory()
    const aside = join(dirname(draft.dataPath), 'whole')
    withFileErrors('write', aside, () => {
      renameSync(draft.dataPath, aside)
      mkdirSync(draft.dataPath)
    })
    const handle = held ? { graph, files: {}, held } : this.open({ graph, files, folder: aside })
    const written = await write(new StoreReader(handle))
    this.closeFiles()
    removeTree(aside)
    return written
  }

  private reordered(store: StoreReader, order: OrderChoice): Promise<StoreContents> {
    return reorderStore(store, order, this.site, this.options)
  }

  close(): void {
    this.closeFiles()
    this.scratch.remove()
  }

  private async partOf(store: StoreReader, where: string | undefined, dropped?: StoreHandle) {
    const { options } = this
    const listed =
      options.within === undefined ? undefined : await this.listed(options.within, store)
    const sets = { folder: this.draft.dataPath, dropped, within: listed?.handle }
    const part = await selectPart(store, sets, { ...options, where })
    return { ...part, warnings: [...(listed?.warnings ?? []), ...part.warnings] }
  }

  private async listed(file: string, store: StoreReader) {
    const { contents, warnings } = await readVertexList(
      file,
      store,
      this.scratch.path,
      this.options,
    )
    return { handle: this.open(contents), warnings }
  }

  private open({ graph, files, folder }: StoreContents & { folder: string }): StoreHandle {
    const { handle, opened } = openHandle(dirname(folder), {
      graph,
      files,
      folder: basename(folder),
    })
    this.opened.push(...opened)
    return handle
  }

  private closeFiles(): void {
    for (const file of this.opened.splice(0)) file.close()
  }
}
