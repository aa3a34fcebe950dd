// The numbers that a store's vertices get in the updated graph, in scratch space.

import { File, KIB } from '@graphmill/runtime/internal'
import { ABSENT } from '../../reorder/arc-reader.js'

const [PAGE_WORDS, SLOTS] = [4 * KIB, 64]

/** Plain data. */
export interface Numbers {
  /** A u32 for each vertex. */
  path: string
  /** Whether all vertices keep their numbers, or those that stay at least their order. */
  keeps: 'numbers' | 'order' | 'nothing'
}

/** Fast while the vertices come in a few ascending or descending runs, which may take turns. */
export class NumberWriter {
  private readonly words = new Uint32Array(SLOTS * PAGE_WORDS)
  private readonly pageInSlot = new Int32Array(SLOTS).fill(-1)
  private writtenPages = 0
  private unmoved = 0
  private lastVertex = -1
  private lastNumber = -1
  private keepsOrder = true

  private constructor(private readonly file: File) {}

  /** A vertex that is not set is `ABSENT`. */
  static with(path: string, vertices: number, fill: (writer: NumberWriter) => void): Numbers {
    return File.with(path, 'create', (file) => {
      const writer = new NumberWriter(file)
      fill(writer)
      for (let slot = 0; slot < SLOTS; slot++) writer.save(slot)
      writer.extendTo(Math.ceil(vertices / PAGE_WORDS))
      if (writer.unmoved === vertices) return { path, keeps: 'numbers' }
      return { path, keeps: writer.keepsOrder ? 'order' : 'nothing' }
    })
  }

  set(vertex: number, number: number): void {
    const page = Math.floor(vertex / PAGE_WORDS)
    const slot = page % SLOTS
    if (this.pageInSlot[slot] !== page) {
      this.save(slot)
      this.pageInSlot[slot] = page
      if (page < this.writtenPages) this.file.read(this.pageIn(slot), 4 * PAGE_WORDS * page)
      else this.pageIn(slot).fill(ABSENT)
    }
    this.words[slot * PAGE_WORDS + (vertex & (PAGE_WORDS - 1))] = number
    if (number === vertex) this.unmoved++
    this.keepsOrder &&= vertex > this.lastVertex && number > this.lastNumber
    this.lastVertex = vertex
    this.lastNumber = number
  }

  private pageIn(slot: number): Uint32Array {
    return this.words.subarray(slot * PAGE_WORDS, (slot + 1) * PAGE_WORDS)
  }

  private save(slot: number): void {
    const page = this.pageInSlot[slot]
    if (page < 0) return
    this.extendTo(page)
    this.file.write(this.pageIn(slot), 4 * PAGE_WORDS * page)
    this.writtenPages = Math.max(this.writtenPages, page + 1)
  }

  private extendTo(pages: number): void {
    if (pages <= this.writtenPages) return
    const blank = new Uint32Array(PAGE_WORDS).fill(ABSENT)
    while (this.writtenPages < pages) this.file.write(blank, 4 * PAGE_WORDS * this.writtenPages++)
  }
}
