// The legend, which is the same SVG in both formats.

import { formatCount } from '@graphmill/runtime/internal'
import { FAINT_INK, INK, RAMP } from '../picture/colours.js'
import type { LegendRow } from '../picture/picture.js'
import { BOLD_WIDTH, estimatedWidth } from '../picture/text.js'
import { element, shapeOf, text, wrapped } from './markup.js'

export const LEGEND_WIDTH = 250
const [FONT_SIZE, LINE, WRAPPED_LINE] = [13, 22, 16]
const SWATCH_RADIUS = 6.5
const INDENT = 22

/** Its top left corner is the origin. */
export function legendOf(rows: LegendRow[]): { markup: string; height: number } {
  const parts: string[] = []
  const faint = { fill: FAINT_INK, 'font-size': FONT_SIZE - 1 }
  let y = 0
  for (const row of rows) {
    if (row.kind === 'heading') {
      if (y > 0) y += LINE / 2
      for (const line of wrapped(row.text, LEGEND_WIDTH, BOLD_WIDTH * FONT_SIZE)) {
        parts.push(text(line, { y: y + 15, 'font-weight': 'bold' }))
        y += WRAPPED_LINE
      }
      y += 8
    } else if (row.kind === 'swatch') {
      const { colour, shape } = row
      const count = row.count === undefined ? '' : formatCount(row.count)
      const room = LEGEND_WIDTH - INDENT - estimatedWidth(count, FONT_SIZE) - 4
      const mark = { x: 8, y: y + 10, radius: SWATCH_RADIUS, colour }
      parts.push(
        shapeOf({ ...mark, isSquare: shape === 'square', hasLoop: shape === 'ring' }),

        count && text(count, { x: LEGEND_WIDTH, y: y + 15, 'text-anchor': 'end', ...faint }),
      )
      for (const line of wrapped(row.text, room, FONT_SIZE)) {
        parts.push(text(line, { x: INDENT, y: y + 15 }))
        y += WRAPPED_LINE
      }
      y += LINE - WRAPPED_LINE
    } else if (row.kind === 'columns') {
      parts.push(
        row.left && text(row.left, { x: INDENT, y: y + 11, ...faint }),
        text(row.right, { x: LEGEND_WIDTH, y: y + 11, 'text-anchor': 'end', ...faint }),
      )
      y += WRAPPED_LINE
    } else if (row.kind === 'ramp') {
      const stops = RAMP.map((colour, i) =>
        element('stop', { offset: i / (RAMP.length - 1), 'stop-color': colour }),
      )
      parts.push(
        element('linearGradient', { id: 'ramp' }, stops.join('')),
        element('rect', { y: y + 2, width: LEGEND_WIDTH, height: 12, rx: 2, fill: 'url(#ramp)' }),
        ...['start', 'middle', 'end'].map((anchor, i) =>
          text(row.ticks[i], {
            x: (i * LEGEND_WIDTH) / 2,
            y: y + 30,
            'text-anchor': anchor,
            ...faint,
          }),
        ),
      )
      y += 36
    } else {
      const reach = Math.max(...row.samples.map(({ radius }) => radius), 8)
      for (const [i, { radius, text: value }] of row.samples.entries()) {
        const x = ((i + 0.5) * LEGEND_WIDTH) / 2 - i * Math.max(0, reach - 60)
        parts.push(
          element('circle', {
            cx: x,
            cy: y + reach + 2,
            r: radius,
            fill: 'none',
            stroke: FAINT_INK,
          }),
          text(value, { x, y: y + 2 * reach + 18, 'text-anchor': 'middle', ...faint }),
        )
      }
      y += 2 * reach + 24
    }
  }
  const markup = element(
    'g',
    { 'font-size': FONT_SIZE, fill: INK },
    parts.filter(Boolean).join('\n'),
  )
  return { markup, height: Math.ceil(y) }
}
