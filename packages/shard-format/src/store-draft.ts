import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import {
  File,
  InputError,
  removeTree,
  renameDurably,
  syncFolder,
  temporarySibling,
  withFileErrors,
} from '@graphmill/runtime'
import { DATA_FOLDER, encodeManifest, MANIFEST_NAME, type StoreContents } from './manifest.js'
import { isStore } from './store.js'

export interface DraftOptions {
  /** Replace a store that is already there. Nothing else is ever replaced. */
  force?: boolean
  /** False for a store that will not outlive the process, which need not wait for the disk. */
  durable?: boolean
}

/** A store under construction, in a hidden folder. One rename makes it the store. */
export class StoreDraft {
  /** Where the builder writes the graph's files. */
  readonly dataPath: string
  private readonly folder = `graph-${randomBytes(4).toString('hex')}`
  private readonly staging: string
  private readonly inPlace: boolean

  constructor(
    private readonly path: string,
    private readonly options: DraftOptions = {},
  ) {
    this.inPlace = this.checkTarget()
    // An existing folder may be a mount point, or sit in a parent that we cannot write.
    this.staging = temporarySibling(this.inPlace ? join(path, 'draft') : resolve(path))
    this.dataPath = join(this.staging, this.folder)
    withFileErrors('write', path, () => {
      mkdirSync(this.staging)
      mkdirSync(this.dataPath)
    })
  }

  commit(contents: StoreContents): void {
    const { path, staging, folder, dataPath } = this
    const manifest = join(staging, MANIFEST_NAME)
    const text = Buffer.from(encodeManifest({ ...contents, folder }))
    File.with(manifest, 'create', (file) => file.write(text, 0))
    if (this.options.durable ?? true) {
      const written = [manifest, ...Object.keys(contents.files).map((name) => join(dataPath, name))]
      for (const file of written) File.with(file, 'update', (open) => open.sync())
      syncFolder(dataPath)
      syncFolder(staging)
    }
    if (!this.inPlace) {
      renameDurably(staging, path)
      return
    }

    const superseded = readdirSync(path).filter((name) => DATA_FOLDER.test(name))
    renameDurably(dataPath, join(path, folder))
    renameDurably(manifest, join(path, MANIFEST_NAME))
    for (const name of superseded) removeTree(join(path, name))
  }

  /** Removes what is left of the draft; after a commit, that is nothing of the store. */
  discard(): void {
    removeTree(this.staging)
  }

  /** Returns whether the target is an existing folder that the store may move into. */
  private checkTarget(): boolean {
    const { path } = this
    if (!existsSync(path)) return false
    if (isStore(path)) {
      if (this.options.force) return true
      throw new InputError(`${path} already holds a store. Pass --force to replace it.`)
    }
    const isFolder = statSync(path).isDirectory()
    if (isFolder && withFileErrors('read', path, () => readdirSync(path)).length === 0) return true
    throw new InputError(
      `${path} exists and is not a store, so it is left alone. Choose another path for the store.`,
    )
  }
}
