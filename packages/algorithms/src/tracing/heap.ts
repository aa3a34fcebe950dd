/** A binary heap, in an array of the caller's. */
export class Heap<Item> {
  size = 0

  constructor(
    private readonly items: { [place: number]: Item },
    private readonly precedes: (a: Item, b: Item) => boolean,
    private readonly onMove?: (item: Item, place: number) => void,
  ) {}

  get first(): Item | undefined {
    return this.size > 0 ? this.items[0] : undefined
  }

  /** With a `place`, the item is there already, and has gained. */
  push(item: Item, place = this.size++): void {
    let at = place
    for (let above = (at - 1) >>> 1; at > 0; at = above, above = (at - 1) >>> 1) {
      if (!this.precedes(item, this.items[above])) break
      this.put(this.items[above], at)
    }
    this.put(item, at)
  }

  pop(): Item {
    const { items, precedes } = this
    const first = items[0]
    const last = items[--this.size]
    let at = 0
    for (let below = 1; below < this.size; at = below, below = 2 * at + 1) {
      if (below + 1 < this.size && precedes(items[below + 1], items[below])) below++
      if (!precedes(items[below], last)) break
      this.put(items[below], at)
    }
    this.put(last, at)
    return first
  }

  private put(item: Item, place: number): void {
    this.items[place] = item
    this.onMove?.(item, place)
  }
}
