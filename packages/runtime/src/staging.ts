// Temporary places: nothing appears under its final name before it is whole.

import { mkdirSync, openSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { InputError } from './errors.js'
import { File, fileError, statOf, systemCodeOf, withFileErrors } from './file.js'
import { hold, letGo } from './leftovers.js'
import { disown, ownerTag, reclaim } from './owner.js'

/** A private folder for intermediate files, below `parent` or the system's temporary folder. */
export class ScratchFolder {
  readonly path: string

  constructor(parent = tmpdir()) {
    reclaim(parent)
    this.path = join(parent, `graphmill-${ownerTag()}`)
    withFileErrors('make a scratch folder in', parent, () => {
      mkdirSync(parent, { recursive: true })
      makeHeld(this.path, () => mkdirSync(this.path, 0o700))
    })
  }

  remove(): void {
    discardTree(this.path)
  }
}

/** Makes a temporary file or folder, which is held from before it exists. */
function makeHeld<T>(path: string, make: () => T): T {
  hold(path)
  try {
    return make()
  } catch (error) {
    letGo(path)
    throw error
  }
}

export function removeTree(path: string): void {
  withFileErrors('remove', path, () => rmSync(path, { recursive: true, force: true }))
}

/** For what a later process will reclaim if this one cannot: a failure must not hide the outcome. */
export function discardTree(path: string): void {
  hold(path)
  try {
    removeTree(path)
  } catch {
    disown(path)
  }
  letGo(path)
}

/** A hidden name beside `path`: on the same file system, so that renaming it is atomic. */
export function temporarySibling(path: string): string {
  const stem = basename(path).slice(0, 48)
  return join(dirname(path), `.${stem}.${ownerTag()}.tmp`)
}

/** How systems say that they cannot open or sync a folder at all, as on some network and FUSE mounts. */
const CANNOT_SYNC_FOLDERS = /^(EINVAL|ENOTSUP|EOPNOTSUPP|ENOSYS|EPERM|EACCES|EISDIR|EBADF)$/

/** Makes the names in a folder durable, where the file system has a way to. */
export function syncFolder(path: string): void {
  // Windows cannot open a folder, and needs no such step.
  if (process.platform === 'win32') return
  try {
    File.with(path, 'read', (folder) => folder.sync())
  } catch (error) {
    if (!CANNOT_SYNC_FOLDERS.test(systemCodeOf(error))) throw error
  }
}

/** Makes a file's data durable without holding up the event loop. */
export async function syncInBackground(path: string): Promise<void> {
  try {
    const file = await open(path, 'r+')
    await file.sync().finally(() => file.close())
  } catch (error) {
    throw fileError(error, 'write', path)
  }
}

export function renameDurably(from: string, to: string): void {
  withFileErrors('write', to, () => renameSync(from, to))
  syncFolder(dirname(to))
}

/** An output file under a temporary name. Creating it early shows that the path can be written. */
export class StagedFile {
  /** Errors name the final path, which is the one the user knows. */
  readonly file: File
  private readonly target: string
  private readonly temporary: string
  private open = true

  /** A user's own file is written through a link, as a shell would. Any other replaces the link. */
  constructor(
    readonly path: string,
    { followsLink = true } = {},
  ) {
    const existing = followsLink ? statOf(path) : undefined
    if (existing && !existing.isFile()) {
      throw new InputError(
        `Cannot write ${path}: it is a folder or a device. Name a file, or - for standard output.`,
      )
    }
    this.target = existing ? realpathSync(path) : path
    reclaim(dirname(this.target))
    this.temporary = temporarySibling(this.target)
    const open = () => openSync(this.temporary, 'wx+', existing?.mode)
    this.file = new File(
      path,
      withFileErrors('write', path, () => makeHeld(this.temporary, open)),
    )
  }

  /** A file that will not outlive the process need not be durable. */
  commit({ durable = true, staysOpen = false } = {}): void {
    if (durable) this.file.sync()
    if (!staysOpen) this.close()
    if (durable) renameDurably(this.temporary, this.target)
    else withFileErrors('write', this.path, () => renameSync(this.temporary, this.target))
    letGo(this.temporary)
  }

  /** Closes the file, and removes it unless it was committed. It belongs in a `finally`. */
  discard(): void {
    discardTree(this.temporary)
    this.close()
  }

  private close(): void {
    if (!this.open) return
    this.open = false
    this.file.close()
  }
}
