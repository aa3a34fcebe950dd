import type { RunControl } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { StoreDraft, StoreReader } from '@graphmill/shard-format/internal'
import { MERGE_TASK } from '../base/tasks.js'
import { type ImportReport, importFile } from '../import/import-graph.js'
import type { ImportOptions } from '../import/run-plan.js'

/** Memory is touched in huge pages, so each file may reach a little beyond its end. */
const ROUNDING_BYTES = 2 * MIB

/**
 * A graph that is imported for one process. If it fits it stays in memory, and nothing is written,
 * summed or read back, until a job turns up that needs the memory or a disk.
 */
export class TemporaryStore {
  private constructor(
    readonly report: ImportReport,
    private current: StoreReader,
    private garbageBytes: number,
    private readonly path: string,
    private readonly team: ImportOptions['team'],
  ) {}

  /** `path` is where it goes if it must be on disk. */
  static async import(
    file: string,
    path: string,
    options: ImportOptions & { mayHold: boolean },
  ): Promise<TemporaryStore> {
    const residentBytes = process.memoryUsage.rss()
    const imported = await importFile(file, path, { ...options, durable: false })
    const { report, held, garbageBytes } = imported
    const store = held
      ? new StoreReader({ graph: report.graph, files: {}, held })
      : Store.open(path)
    const temporary = new TemporaryStore(report, store, garbageBytes, path, options.team)
    // A small import touches little of what it has reserved.
    const grownBytes = process.memoryUsage.rss() - residentBytes
    if (held)
      temporary.garbageBytes = Math.min(
        garbageBytes,
        Math.max(1, grownBytes - temporary.columnBytes),
      )
    else await temporary.collectGarbage()
    return temporary
  }

  /** Another one after `moveToDisk`. */
  get store(): StoreReader {
    return this.current
  }

  /** What it takes of the memory, with what its import has left behind. */
  get heldBytes(): number {
    return this.garbageBytes + this.columnBytes
  }

  private get columnBytes(): number {
    const { held } = this.current.handle
    const rounding = ROUNDING_BYTES * Object.keys(held?.files ?? {}).length
    return held ? held.end + Math.min(held.end, rounding) : 0
  }

  async collectGarbage(): Promise<void> {
    if (this.garbageBytes > 0) await this.team.reclaimMemory()
    this.garbageBytes = 0
  }

  /** In `onMoved`, the caller lets go of the store that was in memory. */
  async moveToDisk(control: RunControl, onMoved?: () => void): Promise<void> {
    if (!this.current.handle.held) return
    const draft = new StoreDraft(this.path, { durable: false })
    try {
      const job = () => ({ store: this.current.handle, folder: draft.dataPath })
      draft.commit(await this.team.run(MERGE_TASK, job(), control))
    } finally {
      draft.discard()
    }
    this.garbageBytes = this.heldBytes
    this.current = Store.open(this.path)
    onMoved?.()
    await this.collectGarbage()
  }

  close(): void {
    if (this.current instanceof Store) this.current.close()
  }
}
