import { defineAlgorithm } from '../shared/algorithm.js'
import { verifier } from './verifier.js'

export const lcc = defineAlgorithm({
  name: 'lcc',
  description: 'local clustering coefficient',
  about:
    "Finds the share of the possible edges among each vertex's neighbours that exist. Use it to tell members of close circles, which score near 1, from vertices that link strangers.",
  otherNames: ['clustering', 'clustering-coefficient'],
  parameters: {},
  value: { name: 'coefficient', kind: 'real', meaning: 'its local clustering coefficient' },
  summary: { average: 'number' },
  top: 'highest',
  verifier,
})
