/** A higher h-index takes a further pass for each so many. */
const COUNTERS = 2 ** 14

/** Finds the largest h such that h of some numbers are h or more. It is used as `ModeCounter` is. */
export class HIndexCounter {
  result = 0
  /** Of the numbers by how far they are above `base`. The one at `top` has all that are further. */
  private readonly counts = new Uint32Array(COUNTERS + 1)
  private base = 0
  private top = 0
  private most = 0
  private isCounting = false

  begin(numbers: number): void {
    this.most = numbers
    this.base = 0
    this.top = Math.min(numbers, COUNTERS)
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
      atLeast += counts[--above]
    for (let i = 0; i <= top; i++) counts[i] = 0
    this.result = base + above
    if (above < top || this.result >= this.most) return false
    this.base = this.result
    this.top = Math.min(this.most - this.base, COUNTERS)
    return true
  }

  add(number: number): void {
    const above = number - this.base
    this.counts[above >= this.top ? this.top : above > 0 ? above | 0 : 0]++
  }

  addAll(numbers: Float64Array, from: number, to: number): void {
    const { counts, base, top } = this
    for (let i = from; i < to; i++) {
      const above = numbers[i] - base
      counts[above >= top ? top : above > 0 ? above | 0 : 0]++
    }
  }
}
