// Finds what the ends of edges refer to: a member of the nodes, or their positions in the list.

import type { Key } from '../../document/collector.js'
import type { Entries } from './entries.js'

const SAMPLED_ENDS = 200
const SAMPLED_CHARACTERS = 1000

/** The surest first. A node that is a bare value has the name ''. */
export const ID_NAMES = ['id', 'key', 'data.id', '']
const ID_LIKE = /^(node|vertex)?_?(id|key)$/i
export const LABEL_NAMES = ['name', 'label', 'data.name']

/** What was seen of the ends. */
export class Ends {
  /** The first few, as text. */
  private readonly first = new Set<string>()
  areNumbers = true
  least = Infinity
  greatest = -1

  note(end: Key): void {
    if (typeof end === 'number') {
      this.least = Math.min(this.least, end)
      this.greatest = Math.max(this.greatest, end)
    } else this.areNumbers = false
    if (this.first.size < SAMPLED_ENDS && `${end}`.length < SAMPLED_CHARACTERS)
      this.first.add(`${end}`)
  }

  /** The extremes tell ids that count from 1 from positions. */
  get sample(): Set<string> {
    const extremes = this.greatest < 0 ? [] : [`${this.least}`, `${this.greatest}`]
    return new Set([...this.first, ...extremes])
  }
}

/** Counts how many of the sampled ends each member of the nodes accounts for. */
export class Matches {
  private readonly sample: Set<string>
  private readonly found = new Map<string, Set<string>>()

  constructor(private readonly ends: Ends) {
    this.sample = ends.sample
  }

  /** Returns whether the matter is settled. */
  add(node: Entries): boolean {
    for (let i = 0; i < node.count; i++) {
      const column = node.present[i]
      const name = node.names[column]
      const id = `${node.idIn(column)}`
      const found = this.found.get(name) ?? new Set()
      this.found.set(name, this.sample.has(id) ? found.add(id) : found)
    }
    return this.isComplete(this.idName)
  }

  /** The usual name for an id that the nodes have, if any. */
  get idName(): string | undefined {
    const names = [...this.found.keys()]
    return ID_NAMES.find((name) => names.includes(name)) ?? names.find((name) => ID_LIKE.test(name))
  }

  /** Whether the ends are positions, in a list of so many nodes. */
  arePositions(nodes: number): boolean {
    const { areNumbers, greatest } = this.ends
    if (!areNumbers || greatest < 0 || greatest >= nodes) return false
    // Names that are numbers are ids only where positions would be out of range, as d3 has it.
    return !this.isComplete(this.idName)
  }

  /** Whether some ends are ids too. */
  get isDoubtful(): boolean {
    return this.countOf(this.idName) > 0
  }

  /** The member that accounts for most ends. Undefined if nothing suggests one. */
  best(): string | undefined {
    const usual = [...ID_NAMES, ...LABEL_NAMES, '1'].filter((name) => this.found.has(name))
    const best = [...usual, ...this.found.keys()].reduce<string | undefined>(
      (best, name) => (this.countOf(name) > this.countOf(best) ? name : best),
      undefined,
    )
    if (best !== undefined && (this.isComplete(best) || usual.includes(best))) return best
    return this.sample.size === 0 ? usual[0] : this.idName
  }

  private countOf(name: string | undefined): number {
    return name === undefined ? 0 : (this.found.get(name)?.size ?? 0)
  }

  private isComplete(name: string | undefined): boolean {
    return name !== undefined && this.countOf(name) === this.sample.size
  }
}
