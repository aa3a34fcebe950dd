// How links are drawn: the more there are, the fainter, so that they never drown the marks.

import { CATEGORY_COLOURS } from './colours.js'
import type { Links, Mark } from './picture.js'

const BETWEEN_COLOURS = '#707070'
const LEVELS = 12
/** The length of line that may be drawn at full strength. */
const INK_LENGTH = 11_000
const [FAINTEST, STRONGEST] = [0.04, 0.55]
const MOST_ARROWS = 1500

export interface Stroke {
  colour: string
  width: number
  opacity: number
}

/** More would hide the marks that they point at. */
export const showsArrows = (directed: boolean, { sources }: Links) =>
  directed && sources.length <= MOST_ARROWS

/** Links that look alike get the same object. */
export function strokesOf(marks: Mark[], { sources, targets, weights }: Links, hasArrows: boolean) {
  let [length, lightest, heaviest] = [0, Infinity, -Infinity]
  for (const [link, weight] of weights.entries()) {
    const [from, to] = [marks[sources[link]], marks[targets[link]]]
    length += Math.hypot(from.x - to.x, from.y - to.y)
    lightest = Math.min(lightest, weight)
    heaviest = Math.max(heaviest, weight)
  }
  const opacity = Math.max(FAINTEST, Math.min(STRONGEST, Math.sqrt(INK_LENGTH / length)))
  // An arrow's head grows with its line.
  const thickest = Math.min(hasArrows ? 2.5 : 7, 1.5 + 14 * opacity)
  const width = 0.55 + 1.4 * opacity
  const made = new Map<string, Stroke>()
  return (link: number): Stroke => {
    const own = marks[sources[link]].colour
    const isInside = own === marks[targets[link]].colour && CATEGORY_COLOURS.includes(own)
    const colour = isInside ? own : BETWEEN_COLOURS
    // Halved, since the difference of two finite numbers need not be finite.
    const share = (weights[link] / 2 - lightest / 2) / (heaviest / 2 - lightest / 2)
    const level = Math.round(LEVELS * Math.sqrt(share)) / LEVELS
    const key = `${colour} ${level}`
    const stroke = made.get(key) ?? {
      colour,
      width: Number.isNaN(level) ? width : 0.8 * width + thickest * level ** 2,
      opacity:
        (isInside ? 1.3 : 0.8) * (Number.isNaN(level) ? opacity : opacity * (0.8 + 0.6 * level)),
    }
    made.set(key, stroke)
    return stroke
  }
}
