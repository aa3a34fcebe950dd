// Which marks get a label, and where, so that no two overlap. The page does this anew as it zooms.

import { inkOn } from './colours.js'
import type { Links, Mark } from './picture.js'

export const FONT = 'Helvetica, Arial, sans-serif'
const GAP = 3
/** A label may lie over marks that are small beside it, and beside its own. */
const [SPECK_RADIUS, MINOR_SHARE] = [3.5, 0.6]
/** How far from a mark its links are looked for. With more links than this, no side is free of them. */
const [PROBES, MOST_BEARINGS] = [[6, 14, 28], 8]
const MOST_CANDIDATES = 400
/** The most prominent are labelled even where that covers other marks. */
const LEADERS = 12
const CROWD = 200
/** Only so many labels can be taken in: one for this area. */
const AREA_PER_LABEL = { usual: 4500, inCrowd: 14_000 }
/** In a crowd, the lesser ones keep apart, so that they spread over the picture. */
const CROWD_GAP = 12

interface Spot extends Pick<Mark, 'x' | 'y' | 'radius' | 'label' | 'colour'> {
  /** The angles at which its links leave it. */
  bearings: number[]
}

interface Box {
  left: number
  top: number
  width: number
  height: number
}

export interface PlacedLabel extends Box {
  spot: Spot
  fontSize: number
  /** The side that stays put if the text is narrower than its box. */
  anchor: 'start' | 'middle' | 'end'
  /** For one that lies within its mark, and so needs no halo: the colour that can be read there. */
  ink?: string
}

const overlap = (a: Box, b: Box, apart: number) =>
  a.left < b.left + b.width + GAP + apart &&
  b.left < a.left + a.width + GAP + apart &&
  a.top < b.top + b.height + apart &&
  b.top < a.top + a.height + apart

function covers({ left, top, width, height }: Box, { x, y, radius }: Spot): boolean {
  const dx = Math.max(left - x, 0, x - left - width)
  const dy = Math.max(top - y, 0, y - top - height)
  return dx * dx + dy * dy < (radius - 1) ** 2
}

/** How many of its mark's own links run through a label. */
function linksThrough({ spot, ink, left, top, width, height }: PlacedLabel): number {
  const isWithin = (angle: number, distance: number) => {
    const [x, y] = [spot.x + distance * Math.cos(angle), spot.y + distance * Math.sin(angle)]
    return x >= left && x <= left + width && y >= top && y <= top + height
  }
  const crosses = (angle: number) => PROBES.some((beyond) => isWithin(angle, spot.radius + beyond))
  return ink ? 0 : spot.bearings.filter(crosses).length
}

function placesAround(spot: Spot, fontSize: number, width: number): PlacedLabel[] {
  const { x, y, radius } = spot
  const height = 1.2 * fontSize
  const [beside, aslant] = [radius + GAP, 0.72 * radius + 1]
  const at = (anchor: PlacedLabel['anchor'], dx: number, top: number) => {
    const left = x + dx - { start: 0, middle: width / 2, end: width }[anchor]
    return { spot, fontSize, anchor, left, top: y + top, width, height }
  }
  return [
    ...(Math.hypot(width, fontSize) + GAP < 2 * radius
      ? [{ ...at('middle', 0, -height / 2), ink: inkOn(spot.colour) }]
      : []),
    at('start', beside, -height / 2),
    at('end', -beside, -height / 2),
    at('middle', 0, -radius - 1 - height),
    at('middle', 0, radius + 1),
    ...[-aslant - height, aslant].flatMap((top) => [
      at('start', aslant, top),
      at('end', -aslant, top),
    ]),
  ]
}

/** `spots` come with the most prominent first. */
export function placeLabels(
  spots: Spot[],
  room: { width: number; height: number },
  widthOf: (text: string, fontSize: number) => number,
): PlacedLabel[] {
  const isCrowd = spots.length > CROWD
  const most = (room.width * room.height) / AREA_PER_LABEL[isCrowd ? 'inCrowd' : 'usual']
  const isInside = ({ left, top, width, height }: Box) =>
    left >= 0 && top >= 0 && left + width <= room.width && top + height <= room.height
  const candidates = spots.slice(0, MOST_CANDIDATES)
  const placed: PlacedLabel[] = []
  for (const [index, spot] of candidates.entries()) {
    if (placed.length >= most) break
    const fontSize = Math.round(Math.min(17, 11 + spot.radius / 5))
    const least = Math.max(SPECK_RADIUS, isCrowd ? MINOR_SHARE * spot.radius : 0)
    const apart = isCrowd && index >= LEADERS ? CROWD_GAP : 0
    const hiddenBy = (box: Box) =>
      candidates.reduce(
        (sum, other) =>
          other !== spot && other.radius > least && covers(box, other) ? sum + other.radius : sum,
        0,
      )
    const [best] = placesAround(spot, fontSize, widthOf(spot.label, fontSize))
      .filter((box) => isInside(box) && !placed.some((other) => overlap(box, other, apart)))
      .map((box) => ({ box, hidden: hiddenBy(box), crossed: linksThrough(box) }))
      .sort((a, b) => a.hidden - b.hidden || a.crossed - b.crossed)
    if (best && (best.hidden === 0 || index < LEADERS)) placed.push(best.box)
  }
  return placed
}

export const anchorOf = ({ left, width, anchor }: PlacedLabel) =>
  left + { start: 0, middle: width / 2, end: width }[anchor]

export const baselineOf = ({ top, fontSize }: PlacedLabel) => top + 0.95 * fontSize

/** The marks' numbers, largest first. */
export const byProminence = (marks: Mark[]) =>
  [...marks.keys()].sort((a, b) => marks[b].radius - marks[a].radius)

export function bearingsOf(marks: Mark[], { sources, targets }: Links): number[][] {
  const bearings = marks.map((): number[] => [])
  function add(from: number, to: number): void {
    if (bearings[from].length <= MOST_BEARINGS)
      bearings[from].push(Math.atan2(marks[to].y - marks[from].y, marks[to].x - marks[from].x))
  }
  for (const [link, source] of sources.entries()) {
    add(source, targets[link])
    add(targets[link], source)
  }
  return bearings.map((own) => (own.length > MOST_BEARINGS ? [] : own))
}
