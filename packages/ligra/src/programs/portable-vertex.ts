import type { Vertex } from '@graphmill/engine'
import { isAmongSources } from '@graphmill/engine/internal'
import type { StoredLists } from '../codecs/stored-lists.js'
import type { LigraGraph } from '../graph/graph.js'

/** What the hooks of a portable program see of a vertex. */
export class LigraVertex implements Vertex {
  number = 0

  /** `out` has the weights even where the graph, for speed, was given none. */
  constructor(
    private readonly graph: LigraGraph,
    private readonly out: StoredLists,
    private readonly sources: Uint32Array,
    /** Filled in as they are asked for; threads that race write the same sum. */
    private readonly outWeights: Float64Array | null,
  ) {}

  at(number: number): this {
    this.number = number
    return this
  }

  get rank(): number {
    return this.graph.rankOf(this.number)
  }

  get isSource(): boolean {
    return isAmongSources(this.sources, this.number)
  }

  get outDegree(): number {
    return this.graph.outDegree(this.number)
  }

  get inDegree(): number {
    return this.graph.inDegree(this.number)
  }

  get outWeight(): number {
    const { outWeights, number } = this
    const { offsets, weights } = this.out
    if (outWeights === null || weights === undefined) return this.outDegree
    if (outWeights[number] === 0) {
      let sum = 0
      for (let edge = offsets[number]; edge < offsets[number + 1]; edge++) sum += weights[edge]
      outWeights[number] = sum
    }
    return outWeights[number]
  }
}
