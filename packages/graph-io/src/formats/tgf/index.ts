// The Trivial Graph Format: a line for each vertex, a line with `#`, then a line for each edge.

import { KIB, MIB } from '@graphmill/runtime/internal'
import { defineFormat, type Verdict } from '../../contract/format.js'
import { type Input, NotYetArrived, scanBytes } from '../../files/input.js'
import { isNumeric } from '../../text/numbers.js'
import type { Preview } from '../../text/preview.js'
import { openingLines } from '../common/notations.js'

const SEPARATOR_AND_EDGE = /[\r\n]#[ \t]*[\r\n]+\d+[ \t]+\d+(\s|$)/
const SEARCHED_BYTES = 64 * MIB
/** As text, a larger one would stay until a full collection. */
const CHUNK_BYTES = 32 * KIB
const OVERLAP = 64

/** The words of each line above the `#`, as far as the opening goes. */
function vertexLines(input: Input): string[][] {
  const lines = openingLines(input)
  const separator = lines.indexOf('#')
  return lines.slice(0, separator < 0 ? undefined : separator).map((line) => line.split(/\s+/))
}

function hasNumberedEdges(input: Input): boolean {
  const searched = { ...input, end: Math.min(input.end, input.start + SEARCHED_BYTES) }
  let [text, isFound] = ['', false]
  scanBytes(searched, input.start, CHUNK_BYTES, (bytes) => {
    text = text.slice(-OVERLAP) + bytes.toString('latin1')
    isFound = SEPARATOR_AND_EDGE.test(text)
    return isFound
  })
  if (!isFound && input.isGrowing && searched.end === input.end) throw new NotYetArrived()
  return isFound
}

/** Without its extension, it shows by vertices that are numbered in order. */
function fitsShape({ input, filled }: Preview): Verdict {
  const first = Number(filled[0]?.tokens[0])
  if ((first !== 0 && first !== 1) || filled[1]?.tokens[0] !== `${first + 1}`) return false
  const vertices = vertexLines(input)
  if (vertices.length < 2 || vertices.some(([key], index) => key !== `${first + index}`))
    return false
  const mayBeEdges = vertices.every((words) => words.length > 1 && words.every(isNumeric))
  return hasNumberedEdges(input) && (!mayBeEdges || { taken: 'edge-list', other: 'tgf' })
}

/** An edge list has no `#` line, and all its lines are as wide. */
function mayBeTgf({ input, filled, complete }: Preview): boolean {
  if (openingLines(input).includes('#')) return true
  const keys = new Set(filled.map(({ tokens }) => tokens[0]))
  const areAllPairs = filled.every(({ width, allWholeNumbers }) => width > 1 && allWholeNumbers)
  return keys.size === filled.length && !(complete && areAllPairs)
}

export const tgf = defineFormat({
  name: 'tgf',
  extensions: ['tgf'],
  accepts: ['columns'],
  recognise: {
    // Asked this early since `columns` may name the edges' labels as their weights.
    bySignature: (preview, { isNamed }) => isNamed && mayBeTgf(preview),
    byShape: fitsShape,
  },
  plan: async (context) => (await import('./parse.js')).planTgf(context),
})
