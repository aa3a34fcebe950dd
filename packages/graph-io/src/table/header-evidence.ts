// Whether the first row of a table names its columns, going by its words and by the rows below it.

import { isHeaderWord, normalised, wordsOf } from './column-names.js'
import type { PreviewRow } from './dialect.js'
import { type NamedPair, namedPairs } from './named-pairs.js'
import { kindOf } from './profile.js'

/** Wider rows are judged by so many fields. */
const MOST_FIELDS = 64
/** It takes so many rows to show a style that the first row breaks. */
const ROWS_FOR_STYLE = 4

type Row = Pick<PreviewRow, 'fields'>

export function recursBelow(row: Row, below: Row[], columns = [0, 1]): boolean {
  const ends = columns.slice(0, 2)
  const names = ends.map((column) => row.fields[column]).filter((name) => name)
  const isCopy = (other: Row) => other.fields.join() === row.fields.join()
  return below.some(
    (other) => ends.some((column) => names.includes(other.fields[column])) && !isCopy(other),
  )
}

/** Undefined if the row looks like data. `used` are the columns that the user chose, if any. */
export function headerEvidence(
  row: Row,
  below: Row[],
  used?: number[],
): 'strong' | 'weak' | undefined {
  const { fields } = row
  const judged = used ?? [...fields.keys()].slice(0, MOST_FIELDS)
  const ends = used?.slice(0, 2) ?? judged.slice(0, 2)
  const cellsOf = (column: number) => below.map((other) => other.fields[column] ?? '')
  const isUnnamedIndex = fields[0] === '' && fields.filter(Boolean).length >= 2
  // pandas numbers the columns that have no names.
  const isNumbered = fields.every((field, i) => field === `${i}`)
  if (isUnnamedIndex && fields.slice(1).every((field, i) => field === `${i}`)) return 'strong'
  if (kindOf(fields[0]) === 'integer' && !isNumbered && !used) return undefined
  if (recursBelow(row, below, ends)) return undefined
  const isWord = (column: number) => kindOf(fields[column] ?? '') === 'text'
  const isShort = (name = '') => normalised(name).length <= 2 && !isHeaderWord(name)
  const isWeak = below.length < 2 || ends.some((column) => isShort(fields[column]))
  const sure = isWeak ? 'weak' : 'strong'
  if (isUnnamedIndex) return 'strong'
  if (below.length === 0) return undefined
  if (isNumbered) {
    const hasNames = ends.every((column) =>
      cellsOf(column).every((cell) => kindOf(cell) === 'text'),
    )
    return hasNames ? 'weak' : undefined
  }

  function headsValues(column: number): boolean {
    const kinds = cellsOf(column).map(kindOf)
    const typed = kinds.filter((kind) => kind !== 'text' && kind !== 'empty').length
    return isWord(column) && typed > 9 * kinds.filter((kind) => kind === 'text').length
  }
  const isWords = judged.every((column) => isWord(column) || (!fields[column] && column > 1))
  if (
    (isWords || judged.slice(0, 3).every(isWord)) &&
    (isWords ? judged : judged.slice(0, 3)).some(headsValues)
  )
    return sure
  if (!isWords) return undefined

  /** Among `node7` and `node9`, `node1` and `node2` are ids too. */
  function differsFromIds({ source, target, stem }: NamedPair): boolean {
    const ids = [source, target].flatMap(cellsOf)
    const start = normalised(stem.length > 0 ? stem.join('') : fields[source]).slice(0, 3)
    const isLetters = fields[source].length === 1
    const isLike = (id: string) =>
      isLetters
        ? id.length <= 2
        : start.length < 2
          ? wordsOf(id)[0] === start
          : normalised(id).startsWith(start)
    return !ids.some(isLike) && !recursBelow(row, below, [source, target])
  }
  if (namedPairs(fields).some(differsFromIds)) return sure

  const hasNone = (column: number) =>
    cellsOf(column).filter(isHeaderWord).length <= below.length / 10
  const known = judged.filter((column) => isHeaderWord(fields[column]) && hasNone(column))
  const styleOf = (cell: string) =>
    `${/^\p{Ll}/u.test(cell)}${/\d/.test(cell)}${/[@/:]/.test(cell)}`
  function breaksStyle(column: number): boolean {
    const styles = new Set(cellsOf(column).filter(Boolean).map(styleOf))
    return (
      below.length >= ROWS_FOR_STYLE && styles.size === 1 && !styles.has(styleOf(fields[column]))
    )
  }
  const standsOut = (column: number) => known.includes(column) || breaksStyle(column)
  const hasKnownEnd = below.length >= 2 * ROWS_FOR_STYLE && ends.some((end) => known.includes(end))
  return ends.every(standsOut) || hasKnownEnd || 2 * known.length > judged.length
    ? 'weak'
    : undefined
}
