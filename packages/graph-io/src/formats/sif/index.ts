// Cytoscape's SIF: each line is a source, a relation and any number of targets, or a lone vertex.

import { defineFormat, type Verdict } from '../../contract/format.js'
import { isNumeric } from '../../text/numbers.js'
import type { Preview } from '../../text/preview.js'
import { planSif, sifReader } from './read.js'

/** Those of Cytoscape's manual, and of Pathway Commons. */
const USUAL_RELATION =
  /^(pp|pd|pr|rc|cr|gl|pm|mp|interacts-with|in-complex-with|controls-[a-z-]+|catalysis-precedes)$/

function fitsShape({ filled }: Preview, isNamed: boolean): Verdict {
  const links = filled.filter(({ width }) => width > 2).map(({ tokens }) => tokens)
  if (links.length === 0) return isNamed && filled.every(({ width }) => width === 1)
  // Among numbered vertices, only a relation in words tells a target from a weight.
  const hasWeights =
    filled.every(({ width, tokens }) => width === 3 && isNumeric(tokens[2])) &&
    !links.every(([source, relation]) => isNumeric(source) && !isNumeric(relation))
  if (isNamed) return !hasWeights || { taken: 'edge-list', other: 'sif' }
  const fits =
    !hasWeights &&
    filled.every(
      ({ width, tokens }) => width === 1 || (width > 2 && USUAL_RELATION.test(tokens[1])),
    )
  return fits && { taken: 'sif', other: 'edge-list' }
}

export const sif = defineFormat({
  name: 'sif',
  extensions: ['sif'],
  accepts: ['delimiter'],
  recognise: {
    byShape: (preview, { isNamed, suggested = 'edge-list' }) =>
      (isNamed || suggested === 'edge-list') && fitsShape(preview, isNamed),
  },
  plan: planSif,
  readers: [sifReader],
})
