// The best distance that a thread has offered each vertex, rounded up to a byte. Most edges offer no
// better, and end here, in an array that is small and that no other core writes.

import { fillShared } from '@graphmill/runtime/internal'
import { built, perThread, perVertex, variables } from '../../graph/arrays.js'

const NO_CEILING = 255

const ARRAYS = { ceilings: perThread(perVertex(Uint8Array)), scale: variables('perUnit') }

export const BEST_OFFERS = built(ARRAYS, (_, { ceilings, scale }) => {
  const limits = new Float64Array(NO_CEILING + 1)
  return {
    reset(bucketWidth: number): void {
      const unit = 2 ** Math.round(Math.log2(bucketWidth))
      scale.perUnit = 1 / unit
      for (let units = 0; units <= NO_CEILING; units++)
        limits[units] = units < NO_CEILING ? units * unit || 0 : Infinity
      fillShared(ceilings, NO_CEILING)
    },
    isBest(to: number, distance: number): boolean {
      if (!(distance < limits[ceilings[to]])) return false
      const scaled = distance * scale.perUnit
      if (scaled >= 0 && scaled < NO_CEILING)
        ceilings[to] = (scaled | 0) + Number(limits[scaled | 0] < distance)
      return true
    },
  }
})
