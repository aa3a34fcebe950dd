// An array on disk that is read and written at random, through a cache of small pages.

import { KIB } from '@graphmill/runtime/internal'

export const PAGE_BYTES = 4 * KIB
/** The page that a slot holds, and whether it has changed. */
export const SLOT_BYTES = PAGE_BYTES + 5
/** Keeps a place in the cache a small integer. */
export const MOST_CACHED_ITEMS = 2 ** 30

export type Items = Float64Array | Uint32Array | Uint8Array

/** Positions are in bytes, from the array's start. */
export interface Backing {
  read(into: Items, position: number): void
  write?(from: Items, position: number): void
}

/** A page has one slot that it can go to, so a cache as large as the array never gives one up. */
export class PagedArray {
  private readonly bits: number
  private readonly mask: number

  constructor(
    private readonly length: number,
    private readonly cache: Items,
    private readonly pageInSlot: Int32Array,
    private readonly isChanged: Uint8Array,
    private readonly backing: Backing,
  ) {
    this.bits = Math.log2(PAGE_BYTES / cache.BYTES_PER_ELEMENT) | 0
    this.mask = (1 << this.bits) - 1
    pageInSlot.fill(-1)
    isChanged.fill(0)
  }

  get(index: number): number {
    return this.cache[(this.slotOf(index) << this.bits) | (index & this.mask)]
  }

  set(index: number, value: number): void {
    const slot = this.slotOf(index)
    this.isChanged[slot] = 1
    this.cache[(slot << this.bits) | (index & this.mask)] = value
  }

  fill(value: number): void {
    for (let index = 0; index < this.length; index++) this.set(index, value)
  }

  /** Brings the disk up to date. */
  flush(): void {
    for (let slot = 0; slot < this.pageInSlot.length; slot++) this.save(slot)
  }

  private slotOf(index: number): number {
    const { pageInSlot, bits } = this
    const page = index < 2 ** 31 ? index >> bits : Math.floor(index / (1 << bits)) | 0
    const slot = page < pageInSlot.length ? page : page % pageInSlot.length
    if (pageInSlot[slot] !== page) this.load(page, slot)
    return slot
  }

  private load(page: number, slot: number): void {
    this.save(slot)
    this.pageInSlot[slot] = page
    this.backing.read(this.itemsIn(slot), page * PAGE_BYTES)
  }

  private save(slot: number): void {
    if (this.isChanged[slot] === 0) return
    this.backing.write?.(this.itemsIn(slot), this.pageInSlot[slot] * PAGE_BYTES)
    this.isChanged[slot] = 0
  }

  private itemsIn(slot: number): Items {
    const pageItems = 1 << this.bits
    const count = Math.min(pageItems, this.length - this.pageInSlot[slot] * pageItems)
    return this.cache.subarray(slot * pageItems, slot * pageItems + count)
  }
}

/** A list of vertices, or of other numbers, that grows and shrinks at its end. */
export class PagedStack {
  size = 0

  constructor(private readonly items: PagedArray) {}

  at(index: number): number {
    return this.items.get(index)
  }

  push(item: number): void {
    this.items.set(this.size++, item)
  }

  pop(): number {
    return this.items.get(--this.size)
  }

  /** `keeps` sees each in turn. */
  retain(keeps: (item: number) => boolean): void {
    const { size } = this
    this.size = 0
    for (let index = 0; index < size; index++) {
      const item = this.at(index)
      if (keeps(item)) this.push(item)
    }
  }
}
