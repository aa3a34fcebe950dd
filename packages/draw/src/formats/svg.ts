// The still picture. It uses no style sheet and no script, so that editors and slides take it too.

import { FAINT_INK, INK } from '../picture/colours.js'
import {
  anchorOf,
  baselineOf,
  bearingsOf,
  byProminence,
  FONT,
  placeLabels,
} from '../picture/labels.js'
import { type Picture, PLOT } from '../picture/picture.js'
import { type Stroke, showsArrows, strokesOf } from '../picture/strokes.js'
import { BOLD_WIDTH, escaped, estimatedWidth, shortened } from '../picture/text.js'
import { LEGEND_WIDTH, legendOf } from './legend.js'
import { element, opening, shapeOf, text, wrapped } from './markup.js'

const MARGIN = 28
const TOOLTIP_LENGTH = 200
/** With more links, several share an element. */
const MOST_PATHS = 5000

export const svgOpening = (width: number, height: number, more: Record<string, string> = {}) =>
  opening('svg', {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
    'font-family': FONT,
    ...more,
  })

export function* svgOf(picture: Picture): Generator<string> {
  const width = PLOT.width + LEGEND_WIDTH + 2 * MARGIN
  const heading: string[] = []
  let y = MARGIN - 10
  for (const [content, size, style] of [
    [shortened(picture.title, TOOLTIP_LENGTH), 22, { fill: INK, 'font-weight': 'bold' }],
    [picture.notes.join(' '), 14, { fill: FAINT_INK }],
  ] as const)
    for (const line of wrapped(
      content,
      width - 2 * MARGIN,
      'font-weight' in style ? BOLD_WIDTH * size : size,
    )) {
      y += 1.5 * size
      heading.push(text(line, { x: MARGIN, y, 'font-size': size, ...style }))
    }
  const top = Math.round(y) + 12
  const legend = legendOf(picture.legend)
  const height = top + Math.max(PLOT.height, legend.height + MARGIN) + 10
  yield `<?xml version="1.0" encoding="UTF-8"?>\n${svgOpening(width, height, { role: 'img' })}\n`
  yield `<title>${escaped(picture.title)}</title>\n`
  yield `${element('rect', { width, height, fill: '#fff' })}\n${heading.join('\n')}\n`
  yield `<g transform="translate(10 ${top})">\n`
  yield* plotOf(picture)
  yield `</g>\n<g transform="translate(${PLOT.width + MARGIN} ${top + MARGIN / 2})">\n`
  yield `${legend.markup}\n</g>\n</svg>\n`
}

/** The links, the marks and their labels. */
export function* plotOf(picture: Picture): Generator<string> {
  const { marks } = picture
  yield* linksOf(picture)
  yield '<g class="marks">\n'
  for (const [index, mark] of marks.entries()) {
    const tooltip = escaped(shortened(picture.titleOf(index), TOOLTIP_LENGTH))
    yield `${shapeOf(mark, `<title>${tooltip}</title>`)}\n`
  }
  const bearings = bearingsOf(marks, picture.links)
  const spots = byProminence(marks).map((index) => ({ ...marks[index], bearings: bearings[index] }))
  const halo = { stroke: '#fff', 'stroke-width': 3, 'stroke-opacity': 0.85 }
  const paint = { fill: INK, ...halo, 'stroke-linejoin': 'round', 'paint-order': 'stroke' }
  yield `</g>\n${opening('g', { class: 'labels', ...paint })}\n`
  for (const label of placeLabels(spots, PLOT, estimatedWidth)) {
    const place = { x: anchorOf(label), y: baselineOf(label), 'text-anchor': label.anchor }
    const within = label.ink && { fill: label.ink, stroke: 'none' }
    yield `${text(label.spot.label, { ...place, 'font-size': label.fontSize, ...within })}\n`
  }
  yield '</g>\n'
}

function* linksOf({ marks, links, directed }: Picture): Generator<string> {
  const { sources, targets } = links
  const hasArrows = showsArrows(directed, links)
  const strokeOf = strokesOf(marks, links, hasArrows)
  const alike = new Map<Stroke, number[]>()
  for (const link of sources.keys()) {
    const stroke = strokeOf(link)
    if (!alike.get(stroke)?.push(link)) alike.set(stroke, [link])
  }

  const tenths = (value: number) => Math.round(10 * value) / 10
  const point = (x: number, y: number) => `${tenths(x)} ${tenths(y)}`
  function pathOf(link: number, width: number): string {
    const [from, to] = [marks[sources[link]], marks[targets[link]]]
    const start = `M${point(from.x, from.y)}`
    if (!hasArrows) return `${start} ${point(to.x, to.y)}`
    const length = Math.hypot(to.x - from.x, to.y - from.y) || 1
    const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length]
    const back = (along: number, aside = 0) =>
      point(to.x - along * dx - aside * dy, to.y - along * dy + aside * dx)
    const [tip, head] = [to.radius + 1.2 * width, 4 + 1.5 * width]
    const base = tip + head
    return `${start} ${back(base)}M${back(tip)} ${back(base, 0.35 * head)} ${back(base, -0.35 * head)}Z`
  }
  const perPath = Math.ceil(sources.length / MOST_PATHS)
  yield '<g class="edges">\n'
  for (const [{ colour, width, opacity }, own] of [...alike].sort(
    ([a], [b]) => a.opacity - b.opacity,
  )) {
    const fill = hasArrows ? { fill: colour, 'fill-opacity': opacity } : { fill: 'none' }
    yield `${opening('g', { stroke: colour, 'stroke-width': width, 'stroke-opacity': opacity, ...fill })}\n`
    for (let first = 0; first < own.length; first += perPath) {
      const paths = own.slice(first, first + perPath).map((link) => pathOf(link, width))
      yield `<path d="${paths.join('')}"/>\n`
    }
    yield '</g>\n'
  }
  yield '</g>\n'
}
