// Triangles through each vertex, and the local clustering coefficient, as an update program.
// Each edge belongs to its end of lower degree, so no vertex owns more than √(2m). The lists of as
// many vertices as fit, the pivots, are held in memory; a sweep intersects every list with those of
// the pivots on it, and gathers the next pivots. Credit for the far corners is added to the owner's
// in-edges, and a last sweep collects it. 8 bytes per edge on disk, and the pivots' memory.

import type { UpdateProgram, UpdateRun } from '@graphmill/engine'
import type { AnyUpdateProgram } from '@graphmill/engine/internal'
import { layoutEdges } from '@graphmill/out-of-core/internal'
import type { BuiltIn } from '@graphmill/out-of-core/internal/intervals'
import type { GraphInfo } from '@graphmill/shard-format'
import { allListBytes, edgeFields, NeighbourList, Pivots, pivotArrays } from './pivots.js'

const [WRITE_DEGREES, COUNT, COLLECT] = [0, 1, 2]

/** The longest list that a vertex can own. */
function longestList(graph: GraphInfo): number {
  const edges = layoutEdges(graph, graph.directed ? 'both' : 'out')
  return Math.min(graph.degrees.out.max + graph.degrees.in.max, Math.ceil(Math.sqrt(edges))) + 1
}

export const triangleCounting = (asCoefficient: boolean): BuiltIn => ({
  program: (graph, spareBytes) => triangles(graph, asCoefficient, spareBytes) as AnyUpdateProgram,
  // With so much more than their least, the pivots are all gathered in one sweep.
  usefulSpareBytes: (graph) => 2 * allListBytes(graph),
})

function triangles(
  graph: GraphInfo,
  asCoefficient: boolean,
  spareBytes: number,
): UpdateProgram<'value', typeof edgeFields> {
  const longest = longestList(graph)
  const countsArcs = asCoefficient && graph.directed
  const list = new NeighbourList(longest, countsArcs)
  let pivots: Pivots | undefined
  const pivotsOf = ({ shared }: UpdateRun) => {
    pivots ??= new Pivots(shared, graph.vertices, longest)
    return pivots
  }

  return {
    direction: 'both',
    weights: false,
    // Within a sweep a vertex writes only fields that no other reads.
    parallel: true,
    edgeFields,
    shared: { ...pivotArrays(graph, longest, spareBytes), phase: [Uint8Array, 1] },
    aggregates: ['sum'],
    kind: asCoefficient ? 'real' : 'integer',

    update(vertex, run) {
      const phase = run.shared.phase[0]
      if (phase === WRITE_DEGREES) return vertex.out.degree.fill(vertex.out.count)
      const batches = pivotsOf(run)
      list.read(vertex.number, vertex.in)
      if (phase === COUNT) {
        batches.offer(vertex.number, list)
        vertex.value += list.intersect(batches, vertex.in.credit)
        return
      }
      for (let edge = 0; edge < vertex.out.count; edge++)
        vertex.value += vertex.out.credit.get(edge)
      const { neighbours } = list
      if (asCoefficient && neighbours > 1)
        vertex.value = ((graph.directed ? 1 : 2) * vertex.value) / (neighbours * (neighbours - 1))
      run.add('sum', vertex.value)
    },

    afterIteration(run) {
      const { phase } = run.shared
      if (phase[0] === COLLECT) run.stop()
      else if (phase[0] === WRITE_DEGREES) {
        pivotsOf(run).gatherFrom(0)
        phase[0] = COUNT
      } else if (!pivotsOf(run).advance()) phase[0] = COLLECT
    },

    summary: ({ totals }): Record<string, number> =>
      asCoefficient
        ? { average: totals.sum / Math.max(1, graph.vertices) }
        : { triangles: totals.sum / 3 },
  }
}
