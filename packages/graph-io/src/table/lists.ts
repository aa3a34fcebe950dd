// A field that holds several ids, such as `elm;oak` or `['elm', 'oak']`.

import { isInteger } from '../text/numbers.js'

const SEPARATORS = [';', '|', ',', ' ']
const BRACKETED = /^(?:\[(.*)\]|\{(.*)\})$/s
const QUOTED_ITEM = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' }

/** Of a string in quotes, as Python and JSON write it. */
export function unquoted(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gis, (_, wide, narrow, other) =>
      other ? (ESCAPES[other] ?? other) : String.fromCharCode(Number.parseInt(wide ?? narrow, 16)),
    )
}

export function itemsOf(field: string, separator: string): string[] {
  const [, square, curly] = BRACKETED.exec(field) ?? []
  const inner = square ?? curly
  const split = (text: string) => text.split(separator).map((item) => item.trim())
  if (inner === undefined) return split(field).filter(Boolean)
  if (!/^\s*['"]/.test(inner)) return split(inner).filter(Boolean)
  return (inner.match(new RegExp(`${QUOTED_ITEM}|[^\\s,]+`, 'gs')) ?? []).map((item) =>
    /^(['"]).*\1$/s.test(item) ? unquoted(item) : item,
  )
}

export interface ListEvidence {
  separator: string
  example: string
  /** Otherwise the fields could as well be single ids. */
  isSure: boolean
}

/** Whether `fields` are lists, going by the ids at the edges' other ends. */
export function findList(fields: string[], others: string[]): ListEvidence | undefined {
  const filled = fields.filter(Boolean)
  const isBracketed = (field: string) => BRACKETED.test(field)
  if (filled.length > 0 && filled.every(isBracketed) && !others.some(isBracketed)) {
    const separator = filled.some((field) => field.includes(',')) ? ',' : ' '
    const example = filled.find((field) => field.includes(separator))
    if (example || filled.every((field) => /^.(-?\d*|['"].*).$/s.test(field)))
      return { separator, example: example ?? filled[0], isSure: true }
  }
  for (const separator of SEPARATORS) {
    const lists = filled.filter((field) => field.includes(separator))
    if (lists.length === 0 || others.some((id) => id.includes(separator))) continue
    const items = lists.flatMap((field) => itemsOf(field, separator))
    if (items.length <= lists.length) continue
    const found = (isSure: boolean) => ({ separator, example: lists[0], isSure })
    const isGrouped = (field: string) => /^\d{1,3}([, ]\d{3})+$/.test(field)
    if (others.every(isInteger) && items.every(isInteger) && !lists.every(isGrouped))
      return found(true)
    const known = new Set(others)
    if (2 * items.filter((item) => known.has(item)).length >= items.length)
      return found(separator !== ' ' || lists.length > 2)
    // Names have commas and blanks in them, but rarely these.
    if (!';|'.includes(separator) || 5 * lists.length < filled.length) continue
    const singles = new Set(filled)
    const recurs = items.some((item) => known.has(item) || singles.has(item))
    const lengths = new Set(filled.map((field) => field.split(separator).length))
    if (lengths.size > 1) return found(recurs)
  }
  return undefined
}
