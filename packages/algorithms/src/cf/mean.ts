import type { Thread } from '@graphmill/runtime'

/**
 * One thread's part of a mean. It keeps what each addition rounds away (Knuth's two-sum), so the order
 * of the terms does not show, and engines that scale the ratings by it get the very same factors.
 */
export class Mean {
  private sum = 0
  private lost = 0
  private count = 0

  add(term: number): void {
    const sum = this.sum + term
    const taken = sum - this.sum
    this.lost += this.sum - (sum - taken) + (term - taken)
    this.sum = sum
    this.count++
  }

  /** Collective. It is 0 without terms. */
  over(thread: Thread): { mean: number; count: number } {
    const all = new Mean()
    let count = 0
    for (const [sum, lost, terms] of thread.gatherEach([this.sum, this.lost, this.count])) {
      all.add(sum)
      all.add(lost)
      count += terms
    }
    return { mean: (all.sum + all.lost) / Math.max(1, count), count }
  }
}
