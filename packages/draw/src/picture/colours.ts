// Colours that stay apart for those who see red and green, or blue and yellow, alike.

/** Paul Tol's "muted" scheme. */
export const CATEGORY_COLOURS = [
  '#cc6677',
  '#332288',
  '#44aa99',
  '#ddcc77',
  '#88ccee',
  '#882255',
  '#117733',
  '#aa4499',
  '#999933',
]
export const OTHER_COLOUR = '#b4b4b4'
export const MISSING_COLOUR = '#e2e2e2'
export const INK = '#1c2128'
export const FAINT_INK = '#59636e'

/** Viridis, by van der Walt and Smith, from light to dark. */
export const RAMP = [
  '#fde725',
  '#addc30',
  '#5ec962',
  '#28ae80',
  '#21918c',
  '#2c728e',
  '#3b528b',
  '#472d7b',
  '#440154',
]
const RAMP_STEPS = 64

export const channelsOf = (colour: string) =>
  [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))

export function mixed(from: string, to: string, share: number): string {
  const target = channelsOf(to)
  const channels = channelsOf(from).map((each, i) => Math.round(each + share * (target[i] - each)))
  return `#${channels.map((each) => each.toString(16).padStart(2, '0')).join('')}`
}

/** `share` runs from 0 to 1. */
export function rampColour(share: number): string {
  const place = (Math.round(share * RAMP_STEPS) / RAMP_STEPS) * (RAMP.length - 1)
  const below = Math.min(Math.floor(place), RAMP.length - 2)
  return mixed(RAMP[below], RAMP[below + 1], place - below)
}

/** White or black, whichever reads better on a colour. */
export function inkOn(colour: string): string {
  const [red, green, blue] = channelsOf(colour).map((each) => (each / 255) ** 2.2)
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.23 ? '#ffffff' : '#000000'
}
