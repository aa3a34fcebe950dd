import type { Vertex } from '@graphmill/engine'
import { isAmongSources } from '@graphmill/engine/internal'
import type { StoredLists } from '../codecs/stored-lists.js'
import type { LigraGraph } from '../graph/graph.js'

/** What the hooks of a portable program see of a vertex. */
export class LigraVertex implements Vertex {
  /** `out` has the weights even where the graph, for speed, was given none. */
  constructor(
    private readonly cursor: { index: number },
    private readonly graph: LigraGraph,
    private readonly out: StoredLists,
    private readonly sources: Uint32Array,
    /** Filled in as they are asked for; threads that race write the same sum. */
    private readonly outWeights: Float64Array | null,
  ) {}

  get rank(): number {
    return this.graph.rankOf(this.cursor.index)
  }

  get isSource(): boolean {
    return isAmongSources(this.sources, this.cursor.index)
  }

  get outDegree(): number {
    return this.graph.outDegree(this.cursor.index)
  }

  get inDegree(): number {
    return this.graph.inDegree(this.cursor.index)
  }

  get outWeight(): number {
    const { outWeights } = this
    const number = this.cursor.index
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
