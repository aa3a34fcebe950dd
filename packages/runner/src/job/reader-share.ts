// How readers and jobs divide a graph's memory. Readers have all that is free until a job needs it.

import type { EngineSettings, Job } from '@graphmill/engine'
import { baselineMemory, MIB } from '@graphmill/runtime/internal'
import type { Offer, Tender } from '../engines/choose.js'
import { LEAST_READER_BYTES, ReaderMemory } from '../questions/reader-memory.js'
import type { Resources } from './front-end.js'

/** Of what Node leaves. */
const SHARE_BESIDE_A_JOB = 1 / 4
/** Of what a job leaves, in case the first reader is made while it runs. */
const SHARE_IN_CASE = 1 / 8
/** More than an export or an import needs, beside the ids. */
const WRITING_BYTES = 64 * MIB

/** One for an open graph, through all its refreshes. */
export class ReaderShare {
  readonly memory = new ReaderMemory()
  /** Whether a reader has been made. Until then no job is refused, or planned otherwise, for their sake. */
  isUsed = false
  /** What readers of the graph's earlier versions keep in memory. */
  retiredBytes = 0

  /** `isCapped`: whether the user chose the memory. */
  constructor(
    private readonly resources: Resources,
    private readonly isCapped: boolean,
  ) {}

  /** What a job must leave them. */
  get firmBytes(): number {
    return this.isUsed ? LEAST_READER_BYTES + this.retiredBytes : 0
  }

  /** What they get beside work that can spare it. */
  get fairBytes(): number {
    return Math.min(this.memory.wantedBytes, SHARE_BESIDE_A_JOB * Math.max(0, this.roomBytes))
  }

  private get roomBytes(): number {
    const { team, memoryBytes } = this.resources
    return memoryBytes - baselineMemory(team.threads) - this.retiredBytes
  }

  /** While no engine holds anything. */
  takeAllBut(heldBytes: number): void {
    this.memory.limit(this.roomBytes - heldBytes)
  }

  /** Limits the readers for a job, and returns by how much the engine's budget must shrink. */
  makeRoomFor(offer: Offer, tender: Tender, settings: EngineSettings): number {
    const bytes = this.isUsed
      ? this.sparedBy(offer, tender, settings)
      : this.inCase(offer, tender.job)
    this.memory.limit(bytes + (this.isUsed ? LEAST_READER_BYTES : 0))
    // An engine on disk keeps to its estimate, and would lay the graph out otherwise for another budget.
    return this.isUsed || offer.entry.worksIn === 'memory' ? bytes : 0
  }

  /** The same for an export or an import. */
  makeRoomForWriting(idBytes: number): number {
    const spareBytes = Math.max(0, this.roomBytes - idBytes - WRITING_BYTES)
    const bytes = Math.floor(Math.min(this.fairBytes, SHARE_BESIDE_A_JOB * spareBytes))
    this.memory.limit(bytes)
    return bytes + this.retiredBytes
  }

  /** As much of their fair share as the chosen engine can do without. */
  private sparedBy({ engine }: Offer, { store, job }: Tender, settings: EngineSettings): number {
    for (let bytes = this.fairBytes; bytes >= LEAST_READER_BYTES / 4; bytes /= 2) {
      const memoryBytes = Number(settings.memoryBytes) - Math.floor(bytes)
      const estimate = engine.estimate(store.graph, job, { ...settings, memoryBytes })
      if (estimate.memoryBytes <= memoryBytes) return Math.floor(bytes)
    }
    return 0
  }

  /** A user's program may allocate whatever its estimate leaves of a cap. */
  private inCase({ memoryBytes }: Offer, { program }: Job): number {
    if (program !== undefined && this.isCapped) return 0
    const spareBytes = this.resources.memoryBytes - memoryBytes
    return Math.floor(Math.min(this.fairBytes, SHARE_IN_CASE * spareBytes))
  }
}
