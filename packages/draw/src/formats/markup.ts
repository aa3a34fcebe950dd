// Elements of SVG. Every user's text goes through `text` or `escaped`.

import { INK } from '../picture/colours.js'
import { borderOf, type Mark, SQUARE_SHARE } from '../picture/picture.js'
import { escaped, estimatedWidth } from '../picture/text.js'

type Attributes = Record<string, string | number | undefined>

const number = (value: number) => String(Math.round(1000 * value) / 1000)

export function opening(name: string, attributes: Attributes): string {
  const spelled = Object.entries(attributes).map(([key, value]) =>
    value === undefined
      ? ''
      : ` ${key}="${typeof value === 'number' ? number(value) : escaped(value)}"`,
  )
  return `<${name}${spelled.join('')}>`
}

/** `content` is markup. */
export const element = (name: string, attributes: Attributes, content = '') =>
  content
    ? `${opening(name, attributes)}${content}</${name}>`
    : `${opening(name, attributes).slice(0, -1)}/>`

export const text = (content: string, attributes: Attributes) =>
  element('text', attributes, escaped(content))

export function shapeOf(mark: Omit<Mark, 'label'>, content = ''): string {
  const { x, y, radius, colour: fill } = mark
  const border = borderOf(mark)
  const paint = { fill, stroke: mark.hasLoop ? INK : '#fff', 'stroke-width': border }
  if (!mark.isSquare)
    return element('circle', { cx: x, cy: y, r: radius - border / 2, ...paint }, content)
  const half = SQUARE_SHARE * radius
  return element(
    'rect',
    { x: x - half, y: y - half, width: 2 * half, height: 2 * half, fill },
    content,
  )
}

/** Breaks a text into lines, between words where it can. */
export function wrapped(whole: string, width: number, fontSize: number): string[] {
  const lines = ['']
  const fits = (line: string) => estimatedWidth(line.trimEnd(), fontSize) <= width
  for (const word of whole.split(/(?<= )/))
    for (const piece of fits(word) ? [word] : word) {
      if (fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece
      else lines.push(piece)
    }
  return lines.map((line) => line.trimEnd()).filter(Boolean)
}
