import {
  numberThat,
  option,
  quoted,
  realNumber,
  say,
  wholeNumber,
} from '@graphmill/runtime/internal'
import { defineAlgorithm } from '../shared/algorithm.js'
import { iterations, seed } from '../shared/parameters.js'
import { recommendations } from './recommendations.js'
import { verifier } from './verifier.js'

export const cf = defineAlgorithm({
  name: 'cf',
  description: "latent factors from ratings, and the source's recommendations",
  about:
    'Learns a few numbers for each user and item, from which it predicts ratings. Use it to recommend items: with a user as the source, it lists those that the user has not rated. The graph must be read as bipartite, with the ratings as weights.',
  otherNames: ['collaborative-filtering', 'als', 'recommend'],
  parameters: {
    factors: { type: wholeNumber(1, 256), default: 10, placeholder: 'k', help: 'how many factors' },
    iterations: { ...iterations, default: 10 },
    holdout: {
      type: numberThat('a share below 1', (share) => share >= 0 && share < 1),
      default: 0.1,
      placeholder: 'share',
      help: 'the share of the ratings that is kept for testing',
    },
    regularisation: {
      type: realNumber(1e-6),
      default: 12,
      placeholder: 'r',
      help: 'holds the factors back',
    },
    seed,
  },
  source: 'optional',
  value: {
    name: 'factor1',
    kind: 'real',
    meaning: 'its first factor; further columns are `factor2`, … and `bias`',
  },
  summary: { mean: 'number', trainRmse: 'number', holdoutRmse: 'optional number' },
  top: 'highest',
  ranking: recommendations,
  rankingBytes: 1 / 8,
  refuseGraph({ weights, ids, edges }) {
    if (!weights || ids.sides.length < 2)
      return say`cf needs a bipartite graph with ratings as its weights. Read the file with ${option('bipartite', true)} ${option('columns', ['USER', 'ITEM', 'RATING'])}.`
    return (
      !Number.isFinite((weights.max - weights.min) ** 2 * edges) &&
      `cf needs ratings that are finite, but these range from ${weights.min} to ${weights.max}. Correct them.`
    )
  },
  refuseSource: ({ ids }, source) =>
    ids.sideOf(source) === 1 &&
    say`cf recommends items to a user, but ${quoted(ids.nameOf(source))} is an item. Pass an id of the first column to ${option('source')}, or swap the two in ${option('columns')}.`,
  verifier,
  examples: [{ factors: 3, iterations: 3 }],
})
