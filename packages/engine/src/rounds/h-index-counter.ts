/** A pass finds an h-index of up to so many more. Clearing the counters is a cost too, so the first has few. */
const [FIRST_COUNTERS, COUNTERS] = [2 ** 10, 2 ** 14]
/** No list is longer. */
const HIGHEST = 2 ** 31 - 1

/** Finds the largest h such that h of some numbers are h or more. It is used as `ModeCounter` is. */
export class HIndexCounter {
  result = 0
  /** Of the numbers by how far they are above `base`. The one at `top` has all that are further. */
  private readonly counts = new Int32Array(COUNTERS + 1)
  private base = 0
  private top = 0
  private most = 0
  private isCounting = false

  begin(numbers: number): void {
    this.most = Math.min(numbers, HIGHEST) | 0
    this.base = 0
    this.top = Math.min(this.most, FIRST_COUNTERS)
    this.isCounting = false
  }

  nextPass(): boolean {
    if (!this.isCounting) {
      this.isCounting = true
      return true
    }
    const { counts, base, top } = this
    let above = top
    for (let atLeast = counts[top]; above > 0 && atLeast < base + above; )
      atLeast = (atLeast + counts[--above]) | 0
    for (let i = 0; i <= top; i++) counts[i] = 0
    this.result = base + above
    if (above < top || this.result >= this.most) return false
    this.base = this.result
    this.top = Math.min(this.most - this.base, COUNTERS)
    return true
  }

  add(number: number): void {
    this.counts[counterOf(number, this.base, this.top)]++
  }

  addAll(numbers: Float64Array, from: number, to: number): void {
    const { counts, base, top } = this
    for (let i = from; i < to; i++) {
      const counter = counterOf(numbers[i], base, top)
      counts[counter] = (counts[counter] + 1) | 0
    }
  }
}

/** It clamps with masks, since no processor can foresee on which side of `top` a number lies. */
function counterOf(number: number, base: number, top: number): number {
  const whole = number >= 0 ? (number < HIGHEST ? number | 0 : HIGHEST) : 0
  const above = (whole - base) | 0
  const beyond = (above - top) | 0
  return ((top + (beyond & (beyond >> 31))) & ~(above >> 31)) | 0
}
