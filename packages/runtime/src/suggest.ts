// What a misspelt name was probably meant to be.

import { quoted } from './text.js'

/** No name is longer, and the work grows with the square. */
const MOST_LETTERS = 64

const lettersOf = (name: string) => name.toLowerCase().replace(/[-_ ]/g, '')

/** Insertions, deletions, replacements and swaps of neighbours. */
function editsBetween(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, j) => j)]
  for (let i = 1; i <= from.length; i++) {
    const row = [i]
    for (let j = 1; j <= to.length; j++) {
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1]
      const replaced = rows[i - 1][j - 1] + Number(from[i - 1] !== to[j - 1])
      const swapped = isSwap ? rows[i - 2][j - 2] + 1 : Infinity
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replaced, swapped)
    }
    rows.push(row)
  }
  return rows[from.length][to.length]
}

/** The first of the nearest names, if any is near. One that starts as the other does counts as near. */
export function nearestName(given: string, names: readonly string[]): string | undefined {
  const typed = lettersOf(given).slice(0, MOST_LETTERS)
  const mostEdits = Math.floor(typed.length / 3)
  let best: { name: string; edits: number } | undefined
  for (const name of names) {
    const known = lettersOf(name).slice(0, MOST_LETTERS)
    const [shorter, longer] = [typed, known].sort((a, b) => a.length - b.length)
    const isStart = shorter.length > 3 && longer.startsWith(shorter)
    const edits = Math.min(editsBetween(typed, known), isStart ? mostEdits : Infinity)
    if (edits <= mostEdits && edits < (best?.edits ?? Infinity)) best = { name, edits }
  }
  return best?.name
}

/** A sentence that starts with a space, or nothing. */
export function didYouMean(given: string, names: readonly string[]): string {
  const name = nearestName(String(given), names)
  return name === undefined ? '' : ` Did you mean ${quoted(name)}?`
}
