// Seeded sequences of updates, beside a plain map that says what they should lead to.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { importGraph } from '@graphmill/graph-io'
import { Random } from '@graphmill/runtime/internal'

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

const SPELLINGS = [
  (number) => `${number}`,
  (number) => `${(BigInt(number) - 20n) * 2n ** 54n}`,
  (number) => ['v', 'é, "', '𝄞'][number % 3] + number,
  // The first graph has only integers.
  (number) => (number > 45 && number % 9 === 0 ? `x${number}` : `${number}`),
]

export class Model {
  vertices = [new Set(), new Set()]
  edges = new Map()

  constructor(seed, size = 30) {
    this.random = new Random(seed)
    this.size = size
    this.spell = SPELLINGS[this.random.below(SPELLINGS.length)]
    this.options = {
      directed: seed % 2 === 0,
      order: ['input', 'degree', 'locality'][(seed >> 1) % 3],
      bipartite: seed % 5 === 4,
    }
    this.isWeighted = false
    this.apply({ add: this.someEdges(3 * size, seed % 3 === 0) })
  }

  /** The options of the next update. Ids reach ever further, and fill the gaps between old ones. */
  next() {
    const { random } = this
    this.size += 10
    const old = [...this.edges.values()].filter(() => random.below(4) === 0)
    const remove = [...old.map(([a, b]) => this.turned(a, b)), ...this.someEdges(3, false)]
    return {
      remove: random.below(4) > 0 ? remove : undefined,
      add: this.someEdges(random.below(this.size), random.below(3) === 0),
      duplicates: [undefined, undefined, 'sum', 'max'][random.below(4)],
      merge: random.below(4) === 0,
    }
  }

  /** Returns what the update should report. */
  apply({ add = [], remove = [], duplicates }) {
    const counts = { added: 0, removed: 0, reweighted: 0, missing: 0 }
    for (const key of new Set(remove.map(([a, b]) => this.keyOf(a, b))))
      counts[this.edges.delete(key) ? 'removed' : 'missing']++
    const merge = { sum: (a, b) => a + b, max: Math.max }[duplicates]
    const given = new Map()
    for (const [a, b, weight = 1] of add) {
      const known = given.get(this.keyOf(a, b))
      given.set(this.keyOf(a, b), [a, b, known ? (merge ?? Math.min)(known[2], weight) : weight])
      this.vertices[0].add(a)
      this.vertices[Number(this.options.bipartite)].add(b)
    }
    const hasWeights = add[0]?.length === 3
    this.isWeighted ||= add.length > 0 && (hasWeights || duplicates === 'sum')
    for (const [key, [a, b, weight]] of given) {
      const old = this.edges.get(key)?.[2]
      const now = old === undefined ? weight : (merge?.(old, weight) ?? (hasWeights ? weight : old))
      if (old !== now) counts[old === undefined ? 'added' : 'reweighted']++
      this.edges.set(key, [a, b, now])
    }
    return counts
  }

  /** Imports the graph as it should be now. */
  async importInto(folder, name, team) {
    const quoted = (id) => `"${id.replaceAll('"', '""')}"`
    const [edges, vertices] = ['edges.tsv', 'vertices.tsv'].map((file) => join(folder, file))
    const rows = [...this.edges.values()].map(
      ([a, b, weight]) => `${quoted(a)}\t${quoted(b)}${this.isWeighted ? `\t${weight}` : ''}\n`,
    )
    const ids = this.vertices.flatMap((side, index) =>
      [...side].map((id) => `${quoted(id)}\t${['left', 'right'][index]}\n`),
    )
    writeFileSync(edges, rows.join(''))
    writeFileSync(vertices, `id\tside\n${ids.join('')}`)
    const options = { ...this.options, vertices, header: false, team, durable: false, force: true }
    await importGraph(edges, join(folder, name), options)
    return join(folder, name)
  }

  someEdges(count, isWeighted) {
    const { random, size } = this
    const end = () => this.spell(random.below(random.below(size) + 1))
    return times(count, () => [end(), end(), ...(isWeighted ? [1 + random.below(40) / 4] : [])])
  }

  get isSymmetric() {
    return !this.options.directed && !this.options.bipartite
  }

  turned(a, b) {
    return this.isSymmetric && this.random.below(2) === 0 ? [b, a] : [a, b]
  }

  keyOf(a, b) {
    return JSON.stringify(this.isSymmetric ? [a, b].sort() : [a, b])
  }
}
