import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readSync,
  statSync,
  writeSync,
} from 'node:fs'
import { constants } from 'node:os'
import { InputError, ResourceError } from './errors.js'
import { type Message, option, say } from './message.js'
import { noticeSignals } from './signals.js'

/** Nothing can stop a thread within one transfer, so larger ones go in pieces. */
const PIECE_BYTES = 2 ** 25

const RESOURCE_CAUSES: Record<string, Message> = {
  ENOSPC: say`the disk is full. Free some space, or choose another place (${option('scratch')} for scratch files)`,
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EMFILE: 'too many files are open. Raise `ulimit -n`, or use fewer threads',
}
const STALE =
  'it was removed or replaced on another host while it was in use, as an update does to the files of a store on NFS. Start again'
const PATH_CAUSES: Record<string, string> = {
  EEXIST: 'a file of that name is in the way',
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EIO: 'the disk reports an error',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ESTALE: STALE,
  EROFS: 'the file system is read-only',
}

/** Of a failed system call, or of the error made from one. Node has no name for some, such as ESTALE and EDQUOT. */
export function systemCodeOf(error: unknown): string {
  const { code, errno } = Object(Object(error).cause ?? error)
  if (/^E[A-Z0-9]+$/.test(code)) return code
  return Object.entries(constants.errno).find(([, number]) => number === -errno)?.[0] ?? ''
}

/** Turns a failed system call into a message that names the path. Other errors pass through. */
export function fileError(cause: unknown, verb: string, path: string): unknown {
  const { syscall, message } = Object(cause)
  if (!syscall) return cause
  const code = systemCodeOf(cause)
  // So other network file systems say that a file which is open has gone.
  const hasGone = code === 'ENOENT' && /^(read|fstat)$/.test(syscall)
  const reason = hasGone ? STALE : (RESOURCE_CAUSES[code] ?? PATH_CAUSES[code] ?? message)
  const Kind = code in RESOURCE_CAUSES ? ResourceError : InputError
  return new Kind(say`Cannot ${verb} ${path}: ${reason}.`, { cause })
}

export function withFileErrors<T>(verb: string, path: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    throw fileError(error, verb, path)
  }
}

/** Undefined if there is nothing, or nothing that can be reached. */
export const statOf = (path: string) =>
  existsSync(path)
    ? withFileErrors('read', path, () => statSync(path, { throwIfNoEntry: false }))
    : undefined

/** Of a link itself. */
export const linkStatOf = (path: string) =>
  withFileErrors('read', path, () => lstatSync(path, { throwIfNoEntry: false }))

/** Not a folder, and not a pipe or a device, which could keep a reader waiting. */
export const isFile = (path: string) => statOf(path)?.isFile() === true

/** Positional, synchronous I/O that finishes what it starts and names the path when it cannot. */
export class File {
  /** Descriptors belong to the process: any thread may wrap one that another keeps open. */
  constructor(
    readonly path: string,
    readonly descriptor: number,
  ) {}

  /** `create` empties the file; `update` keeps what is there. */
  static open(path: string, mode: 'read' | 'create' | 'update' = 'read'): File {
    const flags = { read: 'r', create: 'w+', update: 'r+' }[mode]
    const verb = mode === 'read' ? 'read' : 'write'
    return new File(
      path,
      withFileErrors(verb, path, () => openSync(path, flags)),
    )
  }

  /** Opens a file for the length of one synchronous action. */
  static with<T>(path: string, mode: 'read' | 'create' | 'update', action: (file: File) => T): T {
    const file = File.open(path, mode)
    try {
      return action(file)
    } finally {
      file.close()
    }
  }

  size(): number {
    return withFileErrors('read', this.path, () => fstatSync(this.descriptor).size)
  }

  /** Fills `into` as far as the file reaches, and returns the number of bytes read. */
  readUpTo(into: ArrayBufferView, position: number): number {
    let done = 0
    while (done < into.byteLength) {
      const piece = pieceOf(into, done)
      const count = withFileErrors('read', this.path, () =>
        readSync(this.descriptor, piece, 0, piece.length, position + done),
      )
      if (count === 0) break
      done += count
    }
    return done
  }

  read(into: ArrayBufferView, position: number): void {
    if (this.readUpTo(into, position) < into.byteLength) {
      throw new InputError(`Cannot read ${this.path}: it was cut short while in use.`)
    }
  }

  write(from: ArrayBufferView, position: number): void {
    for (let done = 0; done < from.byteLength; ) {
      const piece = pieceOf(from, done)
      done += withFileErrors('write', this.path, () =>
        writeSync(this.descriptor, piece, 0, piece.length, position + done),
      )
    }
  }

  sync(): void {
    withFileErrors('write', this.path, () => fsyncSync(this.descriptor))
  }

  close(): void {
    withFileErrors('close', this.path, () => closeSync(this.descriptor))
  }
}

function pieceOf(view: ArrayBufferView, start: number): Uint8Array {
  noticeSignals()
  const length = Math.min(PIECE_BYTES, view.byteLength - start)
  return new Uint8Array(view.buffer, view.byteOffset + start, length)
}

export const isFolder = (path: string) => statOf(path)?.isDirectory() === true
