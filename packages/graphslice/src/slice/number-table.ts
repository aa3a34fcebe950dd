import { Growing, type Numbers } from './growing.js'

const [MOST_LOAD, LOAD_AFTER_GROWING] = [0.7, 0.45]

const homes = new Uint32Array(256)

/** Numbers distinct keys 0, 1, 2, ... as they come. A `Map` would end at 2^24 of them. */
export class NumberTable<T extends Numbers = Uint32Array> {
  /** By number. */
  readonly keys: Growing<T>
  /** A key and its number plus one, side by side, so that a look-up misses the cache once. */
  private cells: T
  private size = 0
  /** Unused, but V8 would drop a fetch whose result goes nowhere. */
  fetched = 0

  constructor(
    private readonly Type: new (length: number) => T,
    initial: Numbers = new Type(0),
  ) {
    this.keys = new Growing(Type)
    this.keys.append(initial)
    this.cells = this.rebuilt()
  }

  /** -1 if it is not there. */
  find(key: number): number {
    return this.cells[this.cellOf(key, this.cells) + 1] - 1
  }

  intern(key: number): number {
    const { cells, keys } = this
    const cell = this.cellOf(key, cells)
    if (cells[cell + 1] !== 0) return cells[cell + 1] - 1
    keys.push(key)
    cells[cell] = key
    cells[cell + 1] = keys.length
    if (keys.length > MOST_LOAD * this.size) this.cells = this.rebuilt()
    return keys.length - 1
  }

  /** Leaves the keys' numbers in `into`. */
  internEach(keys: T, into: Uint32Array): void {
    for (let start = 0; start < keys.length; start += homes.length) {
      const count = Math.min(homes.length, keys.length - start)
      const { cells } = this
      for (let i = 0; i < count; i++) homes[i] = 2 * this.homeOf(keys[start + i])
      // In so short a loop the cache misses overlap.
      let sum = 0
      for (let i = 0; i < count; i++) sum += cells[homes[i]]
      this.fetched = sum
      for (let i = 0, at = start; i < count; i++, at++) {
        const number = cells[homes[i] + 1]
        into[at] = number !== 0 && cells[homes[i]] === keys[at] ? number - 1 : this.intern(keys[at])
      }
    }
  }

  private homeOf(key: number): number {
    // The owner's hash has already chosen among the ranks, so this one must be another.
    const mixed = Math.imul(key ^ Math.imul(key * 2 ** -32, 0x27d4eb2f), 0x9e3779b1)
    return ((Math.imul(mixed ^ (mixed >>> 15), 0x85ebca77) >>> 1) * this.size * 2 ** -31) | 0
  }

  private cellOf(key: number, cells: T): number {
    const { size } = this
    let slot = this.homeOf(key)
    while (cells[2 * slot + 1] !== 0 && cells[2 * slot] !== key)
      slot = slot + 1 === size ? 0 : slot + 1
    return 2 * slot
  }

  private rebuilt(): T {
    const { array, length } = this.keys
    this.size = 16 + Math.ceil(length / LOAD_AFTER_GROWING)
    const cells = new this.Type(2 * this.size)
    for (let number = 0; number < length; number++) {
      const cell = this.cellOf(array[number], cells)
      cells[cell] = array[number]
      cells[cell + 1] = number + 1
    }
    return cells
  }
}

export const wordTable = (initial?: Uint32Array) =>
  new NumberTable<Uint32Array>(Uint32Array, initial)
