// Users' texts and numbers, as a picture shows them.

import { formatCount, printable } from '@graphmill/runtime/internal'

/** Beyond what `printable` spells out, XML forbids these. */
const NO_CHARACTERS = /[\p{Cs}\ufffe\uffff]/gu

export const visible = (text: string) =>
  printable(text).replace(NO_CHARACTERS, (char) => `\\u${char.charCodeAt(0).toString(16)}`)

/** A copy, which does not keep a long original alive. */
export function shortened(text: string, length: number): string {
  const characters = [...visible([...text.slice(0, 2 * length + 2)].slice(0, length + 1).join(''))]
  return (characters.length > length ? [...characters.slice(0, length - 1), '…'] : characters).join(
    '',
  )
}

/** For text that is `visible`, in an element or an attribute. */
export const escaped = (text: string) =>
  text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`)

export function spellNumber(value: number, digits = 4): string {
  if (Number.isSafeInteger(value)) return formatCount(value)
  const size = Math.abs(value)
  if (size >= 10 ** digits && size < 1e12) return formatCount(Math.round(value))
  const rounded = Number(value.toPrecision(digits))
  return size < 1e-4 || size >= 1e12 ? rounded.toExponential() : String(rounded)
}

/** In ems, and enough for the usual sans-serif fonts. Whoever opens an SVG chooses the font. */
const WIDTHS: [RegExp, number][] = [
  [/[ijl.,:;'|!I ]/, 0.33],
  [/[frt()[\]/\\-]/, 0.42],
  [/[mwMW@%]/, 1],
  [/[A-Z&#<>=+~^]/, 0.78],
  [/[ -\u052f]/, 0.64],
]

export const BOLD_WIDTH = 1.1

export const estimatedWidth = (text: string, fontSize: number) =>
  fontSize *
  [...text].reduce((sum, char) => sum + (WIDTHS.find(([set]) => set.test(char))?.[1] ?? 1.1), 0)
