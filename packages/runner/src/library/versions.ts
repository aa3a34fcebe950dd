// An open graph through its refreshes: the session of its newest version, and the older ones that readers keep.

import { resolve } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { choosesPart, isStoreFolder } from '@graphmill/graph-io/internal'
import { type RunControl, UsageError } from '@graphmill/runtime'
import { collectGarbage, MIB, throwIfAborted } from '@graphmill/runtime/internal'
import { versionOfStore } from '@graphmill/shard-format/internal'
import type { Resources } from '../job/front-end.js'
import { ReaderShare } from '../job/reader-share.js'
import { RefCounted, type Release } from '../job/ref-counted.js'
import { Session } from '../job/session.js'
import { type GraphSource, isPlace, pathOf, resolvedIfStore } from '../job/sources.js'
import { factsOf, type GraphFacts, warningsOf } from './facts.js'
import type { OpenOptions } from './options.js'
import type { Readable } from './reader.js'

/** Files and shared memory put no pressure on the collector, so it is called when so much more of them may be garbage. */
const [SWEEP_VERSIONS, SWEEP_BYTES] = [8, 32 * MIB]

export const closedError = () => new UsageError('This graph is closed.')

class Version implements Readable {
  readonly holders: RefCounted
  session: Session | undefined
  /** What it is charged with once it is no longer the newest. */
  retiredBytes = 0
  private readonly releaseStore: Release

  constructor(
    session: Session,
    private readonly share: ReaderShare,
    private readonly open: Set<Version>,
  ) {
    this.session = session
    this.releaseStore = session.holdStore()
    this.holders = new RefCounted(() => this.close())
    open.add(this)
  }

  get questions() {
    if (this.session) return this.session.questions
    throw closedError()
  }

  get searchBytes(): number {
    return this.share.memory.searchBytes
  }

  close(): Promise<void> {
    if (this.open.delete(this)) this.share.retiredBytes -= this.retiredBytes
    this.session = undefined
    return this.releaseStore()
  }
}

interface Origin {
  source: GraphSource
  options: OpenOptions
  resources: Resources
  hold(): Release
}

/** Of the store that a source is, if it is one. */
const stampOf = (source: GraphSource) =>
  isPlace(source) && isStoreFolder(pathOf(source)) ? versionOfStore(pathOf(source)) : undefined

/** A part of a store is chosen anew by each refresh, whatever has become of the caller's objects and folder. */
function lasting(options: OpenOptions): OpenOptions {
  const { within } = options
  if (typeof within === 'string') return { ...options, within: resolve(within) }
  return { ...options, within: Symbol.iterator in Object(within) ? [...(within ?? [])] : within }
}

/** All calls but `read` must take turns. */
export class Versions {
  private readonly share: ReaderShare
  private readonly duplicates: OpenOptions['duplicates']
  private readonly open = new Set<Version>()
  private newest!: { session: Session; version: Version; release: Release }
  /** What survived the last sweep. */
  private swept = { versions: 0, bytes: 0 }

  private constructor(
    /** Absent unless the source is a store. */
    private readonly store: (Origin & { stamp: string }) | undefined,
    { resources, options }: Origin,
  ) {
    this.share = new ReaderShare(resources, options.memory !== undefined)
    this.duplicates = options.duplicates
  }

  static async open(given: Origin): Promise<Versions> {
    const source = resolvedIfStore(given.source)
    // First, so that an update meanwhile is taken in again, and never missed.
    const stamp = stampOf(source)
    const origin = { ...given, source, options: stamp ? lasting(given.options) : given.options }
    const versions = new Versions(stamp ? { ...origin, stamp } : undefined, origin)
    versions.adopt(await sessionOf(origin))
    return versions
  }

  get session(): Session {
    return this.newest.session
  }

  get facts(): GraphFacts {
    const { store, reading } = this.session
    return factsOf(store.graph, warningsOf(reading, { duplicates: this.duplicates }), reading)
  }

  /** The newest version, and what lets go of it. */
  read(): [Readable, Release] {
    const { version } = this.newest
    this.share.isUsed = true
    return [version, version.holders.hold()]
  }

  /** Whether the store had changed. A failure leaves the graph as it was. */
  async refresh({ signal, onProgress }: RunControl): Promise<boolean> {
    const { store, share, newest: old } = this
    if (!store)
      throw new UsageError(
        'Only a graph that was opened from a store can be refreshed. Open this one again, or make a store of it with importGraph.',
      )
    throwIfAborted(signal)
    const stamp = versionOfStore(pathOf(store.source as string | URL))
    if (stamp === store.stamp) return false
    const control = { signal, onProgress }
    const origin = { ...store, options: { ...store.options, ...control } }
    // Shared lists are given back only by a collection on every thread.
    if (old.session.isPrepared) await old.session.freeEngine()
    const session = choosesPart(store.options)
      ? await old.session.withMemoryFreed(control, (bytes) => sessionOf(origin, bytes))
      : await sessionOf(origin)
    store.stamp = stamp
    old.version.retiredBytes = old.session.storeBytes
    share.retiredBytes += old.version.retiredBytes
    this.adopt(session)
    await old.session.close().finally(old.release)
    await this.sweep()
    share.takeAllBut(session.storeBytes)
    return true
  }

  async close(): Promise<void> {
    const versions = [...this.open].map((version) => version.close())
    this.share.memory.free()
    await Promise.all([...versions, this.session.close()])
  }

  private adopt(session: Session): void {
    session.admitReaders(this.share)
    const version = new Version(session, this.share, this.open)
    this.newest = { session, version, release: version.holders.hold() }
  }

  /** Finds the readers that were forgotten rather than closed. */
  private async sweep(): Promise<void> {
    const { open, share, swept } = this
    const isDue =
      open.size > 2 * swept.versions + SWEEP_VERSIONS ||
      share.retiredBytes > 2 * swept.bytes + SWEEP_BYTES
    if (!isDue) return
    collectGarbage()
    // Their finalisers run when the event loop next polls.
    await setImmediate()
    await setImmediate()
    this.swept = { versions: open.size, bytes: share.retiredBytes }
  }
}

async function sessionOf({ source, options, resources, hold }: Origin, importBytes?: number) {
  const session = await Session.open(source, options, resources, {
    mayHold: true,
    hold,
    importBytes,
  })
  await session.collectGarbage()
  return session
}
