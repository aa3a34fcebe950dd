import type { ParametersOf } from '../shared/algorithm.js'
import { direction, samples, seed, weighted } from '../shared/parameters.js'

export const parameters = { direction: direction('out'), weighted, samples, seed }

export type ClosenessParameters = ParametersOf<typeof parameters>
