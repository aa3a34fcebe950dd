// From values to sizes and colours, and the rows of the legend that explain them.

import type { Colouring, Values } from '../marks/subject.js'
import { CATEGORY_COLOURS, MISSING_COLOUR, OTHER_COLOUR, rampColour } from '../picture/colours.js'
import { type LegendRow, PLOT } from '../picture/picture.js'
import { shortened } from '../picture/text.js'

const HEADING_LENGTH = 200
/** How much of the plot the marks may cover, and how large one may be. */
const FOR_VERTICES = { cover: 0.075, largest: 24 }
const FOR_COMMUNITIES = { cover: 0.13, largest: 70 }
/** Values with a median this near their least are spread by a root. */
const SKEWED_SHARE = 0.1

/** Shares run from 0 for the least value to 1 for the greatest. NaN is missing. */
function rangeOf(values: Float64Array, reachesZero = false) {
  const present = values.filter((value) => !Number.isNaN(value)).sort()
  const [least, most] = [
    Math.min(present[0], reachesZero ? 0 : Infinity),
    present[present.length - 1],
  ]
  return {
    present,
    isFlat: !(present[0] < most),
    // Halved, since the difference of two finite numbers need not be finite.
    shareOf: (value: number) => (value / 2 - least / 2) / (most / 2 - least / 2),
    valueAt: (share: number) => (1 - share) * least + share * most,
  }
}

const heading = (what: string, name: string): LegendRow => ({
  kind: 'heading',
  text: `${what}: ${shortened(name, HEADING_LENGTH)}`,
})

/** A mark's area grows with its value. */
export function sizeScale({ name, values, spell, isAmount }: Values, isGrouped: boolean) {
  const { cover, largest } = isGrouped ? FOR_COMMUNITIES : FOR_VERTICES
  const { present, isFlat, shareOf } = rangeOf(values, isAmount)
  const room = (cover * PLOT.width * PLOT.height) / Math.PI
  const even = Math.sqrt(room / values.length)
  const least = Math.min(isGrouped ? 3 : 5, 0.5 * even)
  const shares = present.reduce((sum, value) => sum + shareOf(value), 0)
  const growth = Math.min(largest ** 2 - least ** 2, (room - values.length * least ** 2) / shares)
  function radiusOf(value: number): number {
    const radius = isFlat
      ? Math.min(largest / 2, 0.8 * even)
      : Math.sqrt(least ** 2 + growth * (shareOf(value) || 0))
    return Number(radius.toPrecision(3))
  }
  const samples = [...new Set([present[0], present[present.length - 1]])]
    .filter((value) => value !== undefined)
    .map((value) => ({ radius: radiusOf(value), text: spell(value) }))
  const legend: LegendRow[] =
    samples.length > 0 ? [heading('Size', name), { kind: 'sizes', samples }] : []
  return { radii: Array.from(values, radiusOf), legend }
}

export function colourScale(colouring: Colouring) {
  const { name, values, spell, categories, areGroups, others, missing } = colouring
  const legend = values.length > 0 ? [heading('Colour', name)] : []
  const swatch = (text: string, colour: string, count?: number) =>
    legend.push({ kind: 'swatch', text, colour, count })
  let colourOf: (value: number) => string
  if (categories) {
    colourOf = (place) => (place < categories.length ? CATEGORY_COLOURS[place] : OTHER_COLOUR)
    if (values.length > 0)
      legend.push({ kind: 'columns', left: areGroups ? 'top vertex' : '', right: 'vertices' })
    for (const [place, { text, count }] of categories.entries())
      swatch(text, colourOf(place), count)
    if (others) swatch('others', OTHER_COLOUR, others)
  } else {
    const { present, isFlat, shareOf, valueAt } = rangeOf(values)
    const median = shareOf(present[present.length >> 1])
    const root = [1, 2].find((each) => median ** (1 / each) > SKEWED_SHARE) ?? 3
    colourOf = (value) => rampColour(isFlat ? 0.5 : shareOf(value) ** (1 / root))
    if (!isFlat)
      legend.push({ kind: 'ramp', ticks: [0, 0.5, 1].map((at) => spell(valueAt(at ** root))) })
    else if (present.length > 0) swatch(spell(present[0]), colourOf(present[0]))
  }
  if (values.some(Number.isNaN)) swatch('no value', MISSING_COLOUR, missing)
  return {
    colours: Array.from(values, (value) =>
      Number.isNaN(value) ? MISSING_COLOUR : colourOf(value),
    ),
    legend,
  }
}
