import { join } from 'node:path'
import { StringDecoder } from 'node:string_decoder'
import { File } from './file.js'
import { KIB } from './memory.js'
import { ScratchFolder } from './staging.js'

const PAGE_BYTES = 512 * KIB
const PIECE_BYTES = 32 * KIB

interface Page {
  bytes: Buffer
  start: number
  isChanged: boolean
}

/**
 * Text, or a stack of 32-bit numbers, of any length. Two pages of it are in memory, and it takes
 * scratch space only once it outgrows them.
 */
export class Spool {
  private readonly pages: Page[] = []
  private bytes = 0
  private folder: ScratchFolder | undefined
  private file: File | undefined

  constructor(private readonly scratch: string | undefined) {}

  /** How many numbers it holds. */
  get length(): number {
    return this.bytes / 4
  }

  at(index: number): number {
    return this.pageAt(4 * index).bytes.readUInt32LE((4 * index) % PAGE_BYTES)
  }

  push(number: number): void {
    const page = this.pageAt(this.bytes)
    page.bytes.writeUInt32LE(number, this.bytes - page.start)
    page.isChanged = true
    this.bytes += 4
  }

  pop(): number {
    const number = this.at(this.length - 1)
    this.bytes -= 4
    return number
  }

  append(text: string): void {
    const data = Buffer.from(text)
    for (let done = 0; done < data.length; ) {
      const page = this.pageAt(this.bytes)
      const copied = data.copy(page.bytes, this.bytes - page.start, done)
      page.isChanged = true
      done += copied
      this.bytes += copied
    }
  }

  /** All that was appended, in pieces of whole characters. */
  *texts(): Generator<string> {
    const decoder = new StringDecoder()
    for (let at = 0; at < this.bytes; at += PIECE_BYTES) {
      const { bytes, start } = this.pageAt(at)
      yield decoder.write(
        bytes.subarray(at - start, Math.min(at + PIECE_BYTES, this.bytes) - start),
      )
    }
  }

  close(): void {
    const { file, folder } = this
    this.file = this.folder = undefined
    file?.close()
    folder?.remove()
  }

  /** Neighbouring pages never displace each other. */
  private pageAt(position: number): Page {
    const start = position - (position % PAGE_BYTES)
    const slot = (start / PAGE_BYTES) % 2
    this.pages[slot] ??= { bytes: Buffer.alloc(PAGE_BYTES), start, isChanged: false }
    const page = this.pages[slot]
    if (page.start === start) return page
    this.folder ??= new ScratchFolder(this.scratch)
    this.file ??= File.open(join(this.folder.path, 'spool'), 'create')
    if (page.isChanged) this.file.write(page.bytes, page.start)
    if (start < this.bytes) this.file.read(page.bytes, start)
    return Object.assign(page, { start, isChanged: false })
  }
}
