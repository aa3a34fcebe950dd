import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { InputError, type RunControl } from '@graphmill/runtime'
import {
  discardTree,
  File,
  hold,
  isAbandoned,
  linkStatOf,
  MIB,
  option,
  ownerOf,
  randomTag,
  reclaim,
  removeTree,
  renameDurably,
  requireFolderName,
  say,
  statOf,
  syncFolder,
  syncInBackground,
  temporarySibling,
  throwIfAborted,
  withFileErrors,
} from '@graphmill/runtime/internal'
import { discardOutdatedLayouts } from './layouts/layout-cache.js'
import { isStore } from './read/store.js'
import {
  DATA_FOLDER,
  encodeManifest,
  MANIFEST_NAME,
  type Manifest,
  type StoreContents,
} from './schema/manifest.js'

const DRAFT = /^\.draft\..*\.tmp$/
/** A writer on another host that has been silent for so long is taken for dead. */
const LOCK_EXPIRY_MS = 5 * 60_000
const DEFAULT_PATIENCE_MS = 60_000
const [QUICKLY_SYNCED_BYTES, REPORT_MS] = [4 * MIB, 50]

export interface DraftOptions {
  /** Replace a store that is already there. Nothing else is ever replaced. */
  force?: boolean
  /** False for a store that will not outlive the process, which need not wait for the disk. */
  durable?: boolean
  /** How long to wait for another writer of the store. Default: a minute. */
  patienceMs?: number
}

class BusyError extends InputError {}

/**
 * A store's next state, in a hidden folder. One rename makes it the store. The folder is also the
 * writer's lock: each makes its own, and goes on only if it then sees no other. Breaking a lock
 * removes the folder, so a writer that was wrongly taken for dead has nothing left to commit.
 */
export class StoreDraft {
  /** The name of the new data folder. */
  readonly folder = `graph-${randomTag()}`
  /** Where the builder writes the graph's files. */
  readonly dataPath: string
  private readonly staging: string
  private readonly inPlace: boolean

  /** Refuses a store that has another writer. */
  constructor(
    private readonly path: string,
    private readonly options: DraftOptions = {},
  ) {
    this.inPlace = this.checkTarget()
    // An existing folder may be a mount point, or sit in a parent that we cannot write.
    this.staging = temporarySibling(this.inPlace ? join(path, 'draft') : resolve(path))
    this.dataPath = join(this.staging, this.folder)
    try {
      hold(this.staging)
      withFileErrors('write', path, () => mkdirSync(this.staging))
      if (this.inPlace) this.takeOver()
      else reclaim(dirname(this.staging))
      withFileErrors('write', path, () => mkdirSync(this.dataPath))
    } catch (error) {
      this.discard()
      throw error
    }
  }

  /** Waits for any other writer. */
  static async open(path: string, options: DraftOptions & RunControl): Promise<StoreDraft> {
    const { patienceMs = DEFAULT_PATIENCE_MS, signal, onProgress } = options
    for (const start = performance.now(); ; ) {
      try {
        return new StoreDraft(path, options)
      } catch (error) {
        const waitedMs = performance.now() - start
        if (!(error instanceof BusyError) || waitedMs >= patienceMs) throw error
        onProgress?.({ phase: 'waiting for another writer', done: waitedMs, total: patienceMs })
      }
      // By chance, so that two that saw each other do not meet again.
      await setTimeout(20 + 180 * Math.random())
      throwIfAborted(signal)
    }
  }

  /** Has the disk take the large files while the event loop goes on, which leaves `commit` little to wait for. */
  async flush({ signal, onProgress }: RunControl): Promise<void> {
    const paths = (this.options.durable ?? true) ? namesIn(this.dataPath) : []
    const large = paths
      .map((name) => join(this.dataPath, name))
      .filter((path) => Number(statOf(path)?.size) > QUICKLY_SYNCED_BYTES)
    for (const [done, path] of large.entries()) {
      const syncing = syncInBackground(path).then(() => true)
      while (!(await Promise.race([syncing, setTimeout(REPORT_MS, false, { ref: false })]))) {
        onProgress?.({ phase: 'saving', done, total: large.length })
        throwIfAborted(signal)
      }
    }
    throwIfAborted(signal)
  }

  /** With `updates`, the data folder holds those, and the files stay in the store's `folder`. */
  commit(contents: StoreContents & Partial<Manifest>): void {
    const { path, staging, dataPath } = this
    const { graph, files, updates, folder = this.folder } = contents
    const manifest = join(staging, MANIFEST_NAME)
    const text = Buffer.from(encodeManifest({ folder, graph, files, updates }))
    File.with(manifest, 'create', (file) => file.write(text, 0))
    if (this.options.durable ?? true) {
      for (const file of [manifest, ...namesIn(dataPath).map((name) => join(dataPath, name))])
        File.with(file, 'update', (open) => open.sync())
      syncFolder(dataPath)
      syncFolder(staging)
    }
    if (!this.inPlace) {
      renameDurably(staging, path)
      return
    }

    const superseded = namesIn(path).filter((name) => DATA_FOLDER.test(name) && name !== folder)
    const isOwn = updates && linkStatOf(join(path, folder))?.isDirectory()
    renameDurably(dataPath, join(path, this.folder))
    renameDurably(manifest, join(path, MANIFEST_NAME))
    for (const name of superseded) discardTree(join(path, name))
    if (isOwn) discardOutdatedLayouts(join(path, folder))
  }

  /** Removes what is left of the draft; after a commit, that is nothing of the store. */
  discard(): void {
    const isUncommitted = existsSync(join(this.staging, MANIFEST_NAME))
    if (this.inPlace && isUncommitted) discardTree(join(this.path, this.folder))
    discardTree(this.staging)
  }

  /** Returns whether the target is an existing folder that the store may move into. */
  private checkTarget(): boolean {
    const { path } = this
    requireFolderName(path, 'A store')
    if (!existsSync(path)) return false
    if (isStore(path)) {
      if (this.options.force) return true
      throw new InputError(
        say`${path} already holds a store. Pass ${option('force', true)} to replace it.`,
      )
    }
    const isFolder = statOf(path)?.isDirectory()
    if (isFolder && isVacant(path, namesIn(path))) return true
    throw new InputError(
      `${path} exists and is not a store, so it is left alone. Choose another path for the store.`,
    )
  }

  private takeOver(): void {
    const { path, staging } = this
    const drafts = namesIn(path).filter((name) => DRAFT.test(name) && !staging.endsWith(name))
    const rival = drafts.find(
      (name) => ownerOf(name) && !isAbandoned(join(path, name), LOCK_EXPIRY_MS),
    )
    if (rival)
      throw new BusyError(
        `${path} is being written by process ${ownerOf(rival)}. Try again when that has ended.`,
      )
    // Another writer may have come and gone since the first look.
    this.checkTarget()
    const orphans = isStore(path) ? [] : namesIn(path).filter((name) => DATA_FOLDER.test(name))
    for (const name of [...orphans, ...drafts]) removeTree(join(path, name))
  }
}

const namesIn = (folder: string) => withFileErrors('read', folder, () => readdirSync(folder))

/** Empty, but for what a first import left when it was killed before its manifest was in place. */
function isVacant(path: string, names: string[]): boolean {
  const others = names.filter((name) => !DRAFT.test(name))
  const wasCommitting = names.some(
    (name) => DRAFT.test(name) && existsSync(join(path, name, MANIFEST_NAME)),
  )
  return others.every((name) => wasCommitting && DATA_FOLDER.test(name))
}
