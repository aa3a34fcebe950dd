import { defineAlgorithm } from '../shared/algorithm.js'
import { portable } from './portable.js'
import { verifier } from './verifier.js'

export const wcc = defineAlgorithm({
  name: 'wcc',
  description: 'weakly connected components',
  about:
    'Finds the pieces of the graph between which no edge runs, in either direction. Run it first on new data to see whether it hangs together, or use it to gather records that are linked by any chain of matches.',
  otherNames: ['cc', 'components', 'connected-components'],
  parameters: {},
  value: { name: 'component', kind: 'vertex', meaning: 'the smallest id in its component' },
  summary: { components: 'number', largest: 'number' },
  top: 'groups',
  work: 'a few passes',
  verifier,
  portable,
})
