interface Entry {
  key: number
  score: number
  turn: number
}

/** The best few of many, in bounded memory. */
export class Best {
  private kept: Entry[] = []
  private worst: Entry | undefined

  constructor(private readonly count: number) {}

  /** Of equal scores, the one with the earlier turn is better. */
  offer(key: number, score: number, turn = key): void {
    const { worst } = this
    if (worst && (score < worst.score || (score === worst.score && turn > worst.turn))) return
    if (this.kept.push({ key, score, turn }) > 2 * this.count) this.prune()
  }

  /** Best first. */
  get entries(): Entry[] {
    this.prune()
    return this.kept
  }

  get keys(): number[] {
    return this.entries.map(({ key }) => key)
  }

  private prune(): void {
    this.kept = this.kept.sort((a, b) => b.score - a.score || a.turn - b.turn).slice(0, this.count)
    this.worst = this.kept[this.count - 1]
  }
}
