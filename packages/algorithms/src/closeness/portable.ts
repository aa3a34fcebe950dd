// Searches back from 64 samples at a time, with a bit for each.

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import { opposite } from '../shared/parameters.js'
import { samplesOnDemand } from '../shared/samples.js'
import { type DistanceMeasure, otherSamples } from './estimate.js'
import type { ClosenessParameters } from './parameters.js'

const BATCH = 64

export const portableOf =
  ({ termOf, estimate }: DistanceMeasure) =>
  ({ graph: { vertices }, parameters }: ProgramContext<ClosenessParameters>) => {
    const samples = samplesOnDemand(vertices, parameters)
    return defineProgram({
      // The samples of this batch that it reaches, and those of them that it has only just heard of.
      values: { sum: 'real', reached: 'integer', seen: 'set', fresh: 'set' },
      columns: ['sum'],
      variables: { first: 0 },
      phases: {
        begin: {
          rounds: 1,
          apply(vertex, _, { variables }) {
            const bit = samples.indexOf(vertex.rank) - variables.first
            vertex.fresh = bit >= 0 && bit < BATCH ? 1n << BigInt(bit) : 0n
            vertex.seen = vertex.fresh
          },
        },
        search: {
          direction: opposite(parameters.direction),
          startsActive: (vertex) => vertex.fresh !== 0n,
          send: (vertex) => vertex.fresh,
          combine: 'union',
          apply(vertex, heard, { phaseRound: distance, sizeOf }) {
            const { seen } = vertex
            const fresh = BigInt.asUintN(64, heard & ~seen)
            const count = sizeOf(fresh)
            vertex.fresh = fresh
            if (count === 0) return
            vertex.seen = seen | fresh
            vertex.reached += count
            vertex.sum += count * termOf(distance)
          },
        },
      },
      next({ phase, variables }) {
        if (phase === 'begin') return 'search'
        variables.first += BATCH
        return variables.first < samples.count ? 'begin' : null
      },
      progress: ({ variables }) => variables.first / samples.count,
      finish(vertex) {
        vertex.sum = estimate(
          vertex.sum,
          vertex.reached,
          otherSamples(samples, vertex.rank),
          vertices,
        )
      },
    })
  }
