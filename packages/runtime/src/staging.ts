// Temporary places: nothing appears under its final name before it is whole.

import { randomBytes } from 'node:crypto'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { InputError } from './errors.js'
import { File, withFileErrors } from './file.js'

/** A private folder for intermediate files, below `parent` or the system's temporary folder. */
export class ScratchFolder {
  readonly path: string

  constructor(parent = tmpdir()) {
    this.path = withFileErrors('make a scratch folder in', parent, () => {
      mkdirSync(parent, { recursive: true })
      return mkdtempSync(join(parent, `graphmill-${process.pid}-`))
    })
  }

  remove(): void {
    removeTree(this.path)
  }
}

export function removeTree(path: string): void {
  rmSync(path, { recursive: true, force: true })
}

/** A hidden name beside `path`: on the same file system, so that renaming it is atomic. */
export function temporarySibling(path: string): string {
  const stem = basename(path).slice(0, 48)
  return join(dirname(path), `.${stem}.${process.pid}-${randomBytes(4).toString('hex')}.tmp`)
}

/** Makes the names in a folder durable. */
export function syncFolder(path: string): void {
  // Windows cannot open a folder, and needs no such step.
  if (process.platform !== 'win32') File.with(path, 'read', (folder) => folder.sync())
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

  constructor(readonly path: string) {
    const existing = existsSync(path) ? statSync(path) : undefined
    if (existing && !existing.isFile()) {
      throw new InputError(`Cannot write ${path}: it is a folder or a device. Name a file.`)
    }
    // Write through a link, as a shell redirection would, rather than replace it.
    this.target = existing ? realpathSync(path) : path
    this.temporary = temporarySibling(this.target)
    this.file = new File(
      path,
      withFileErrors('write', path, () => openSync(this.temporary, 'wx+', existing?.mode)),
    )
  }

  /** A file that will not outlive the process need not be durable. */
  commit({ durable = true } = {}): void {
    if (durable) this.file.sync()
    this.close()
    if (durable) renameDurably(this.temporary, this.target)
    else withFileErrors('write', this.path, () => renameSync(this.temporary, this.target))
  }

  /** Does nothing after a commit, so it belongs in a `finally`. */
  discard(): void {
    this.close()
    rmSync(this.temporary, { force: true })
  }

  private close(): void {
    if (!this.open) return
    this.open = false
    this.file.close()
  }
}
