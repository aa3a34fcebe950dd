// From the shapes of the components to their places: the largest at the top, the others in rows below.

import { boundsOf, type Disc, type Point } from './component.js'

/** The outermost tenth is drawn in, and the more so the smaller this is. A few far marks would shrink the rest. */
const EVENING = 0.45
const MOST_STRETCH = 1.45
const PAIR_ASPECT = 2
/** The least share of the area for a component that dwarfs the second. */
const [LEADING_SHARE, DWARFING] = [0.62, 4]
/** How much of a small component's box stays empty, so that it stands apart. */
const GAP_SHARE = 0.62
const [LEADING_GAP, PEERS_GAP] = [16, 64]
const WIDTHS_TRIED = 40

export interface Shape {
  discs: Disc[]
  /** One for each disc, at any scale. */
  points: Point[]
}

interface Box extends Shape, Point {
  /** It is larger than all the others together. */
  isLeading: boolean
  width: number
  height: number
}

type Room = Pick<Box, 'width' | 'height'>

/** Centres the points, evens them out, and turns their long axis level. */
function tidy(points: Point[]): void {
  const mean = (of: (point: Point) => number) =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length
  const [x, y] = [mean((point) => point.x), mean((point) => point.y)]
  const distanceOf = (point: Point) => Math.hypot(point.x - x, point.y - y)
  const outwards = points.toSorted((a, b) => distanceOf(a) - distanceOf(b))
  const reach = distanceOf(outwards[Math.floor(0.9 * (points.length - 1))]) || 1
  for (const point of points) {
    const distance = distanceOf(point) / reach
    const drawnIn = distance > 1 ? (1 + EVENING * Math.log(distance)) / distance : 1
    point.x = (drawnIn * (point.x - x)) / reach
    point.y = (drawnIn * (point.y - y)) / reach
  }
  const angle =
    Math.atan2(
      2 * mean((p) => p.x * p.y),
      mean((p) => p.x * p.x - p.y * p.y),
    ) / 2
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  for (const point of points)
    [point.x, point.y] = [cos * point.x + sin * point.y, cos * point.y - sin * point.x]
}

/** Puts boxes in centred rows of some width, and returns the room that they take. */
function fillRows(boxes: Box[], most: number): Room {
  const taken = { width: 0, height: 0 }
  for (let first = 0, end = 0; first < boxes.length; first = end) {
    let [width, height] = [0, 0]
    // Small boxes beside a tall one would push it aside.
    const joins = (box: Box) => width + box.width <= most && box.height > 0.4 * height
    for (; end === first || (end < boxes.length && joins(boxes[end])); end++) {
      boxes[end].x = width + boxes[end].width / 2
      width += boxes[end].width
      height = Math.max(height, boxes[end].height)
    }
    for (const box of boxes.slice(first, end)) {
      box.x -= width / 2
      box.y = taken.height + height / 2
    }
    taken.width = Math.max(taken.width, width)
    taken.height += height
  }
  return taken
}

function boxesFor(shapes: Shape[], room: Room): Box[] {
  const areaOf = ({ discs }: Shape) => discs.reduce((sum, { radius }) => sum + (radius + 1) ** 2, 0)
  const sorted = shapes
    .map((shape) => ({ shape, area: areaOf(shape) }))
    .sort((a, b) => b.area - a.area)
  const [first, second] = sorted
  const rest = sorted.reduce((sum, { area }) => sum + area, -first.area)
  if (second && first.area > DWARFING * second.area)
    first.area = Math.max(first.area, (rest * LEADING_SHARE) / (1 - LEADING_SHARE))
  return sorted.map(({ shape, area }) => {
    const isLeading = shape === first.shape && area > rest
    const usual = shape.discs.length === 2 ? PAIR_ASPECT : 1
    const aspect = isLeading ? (room.width / room.height) * (1 + rest / area) : usual
    const height = Math.sqrt(area / aspect)
    return { ...shape, isLeading, x: 0, y: 0, width: aspect * height, height }
  })
}

/** Gives each disc a place within the room, whose centre is the origin. */
export function arrange(shapes: Shape[], room: Room): void {
  const boxes = boxesFor(shapes, room)
  const scaleWith = (most: number) => {
    const taken = fillRows(boxes, most)
    return Math.min(room.width / taken.width, room.height / taken.height)
  }
  const side = Math.sqrt(boxes.reduce((sum, { width, height }) => sum + width * height, 0))
  const [{ most, scale }] = Array.from({ length: WIDTHS_TRIED }, (_, i) => side * (1 + i / 25))
    .map((most) => ({ most, scale: scaleWith(most) }))
    .sort((a, b) => b.scale - a.scale)
  const taken = fillRows(boxes, most)
  for (const { discs, points, ...box } of boxes) {
    tidy(points)
    const bounds = boundsOf(points)
    const mostGap = boxes.length === 1 ? 0 : box.isLeading ? LEADING_GAP : PEERS_GAP
    const inner = (length: number) => scale * length - Math.min(GAP_SHARE * scale * length, mostGap)
    const [mostX, mostY] = [
      inner(box.width) / Math.max(bounds.width, 1e-9),
      inner(box.height) / Math.max(bounds.height, 1e-9),
    ]
    const [alongX, alongY] = [mostX, mostY].map((each) =>
      Math.min(each, MOST_STRETCH * Math.min(mostX, mostY)),
    )
    for (const [i, disc] of discs.entries()) {
      disc.x = scale * box.x + alongX * (points[i].x - bounds.x)
      disc.y = scale * (box.y - taken.height / 2) + alongY * (points[i].y - bounds.y)
    }
  }
}
