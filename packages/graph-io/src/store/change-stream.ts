// Changes to a graph as text that may still be arriving: `[+|-] SOURCE TARGET [WEIGHT]` on each line.

import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { InputError } from '@graphmill/runtime'
import { fileError, formatCount, quoted } from '@graphmill/runtime/internal'
import { namesBothEnds } from '../table/named-pairs.js'
import { parseNumberText } from '../text/numbers.js'

const SHAPE = 'Write SOURCE TARGET [WEIGHT] to add an edge, and - SOURCE TARGET to remove one.'

/** `stray` in a field shows that its line is separated otherwise, or ends in a comment. */
const DIALECTS = {
  tabs: { separator: '\t', stray: /^"/ },
  commas: { separator: ',', stray: /^"|[\t;]| #/ },
  spaces: { separator: /\s+/, stray: /^"|[,;]/ },
}

function dialectOf(line: string): keyof typeof DIALECTS {
  if (line.includes('\t')) return 'tabs'
  // In `1 2 0,5` the comma is within a field.
  return line.includes(',') && !/^\S*[^\s,] +[^\s,]+ +[\d.]+,[\d.]+$/.test(line)
    ? 'commas'
    : 'spaces'
}

/** Nothing can be guessed from what has not come yet, so there is no header and no quoting. */
export async function* readChanges(input: Readable, name: string) {
  let line = 0
  let dialect: keyof typeof DIALECTS | undefined
  const fault = (problem: string) =>
    new InputError(`${name}, line ${formatCount(line)}: ${problem}`)
  try {
    for await (const raw of createInterface({ input, crlfDelay: Infinity })) {
      line++
      const text = raw.replace(/^[\ufeff ]+/, '').trimEnd()
      if (/^\s*([#%]|$)/.test(text)) continue
      if (/[\0\ufffd]/.test(text)) throw fault('this is not UTF-8. Convert it, as iconv does.')
      const [, sign, rest] = /^(?:([+-])(?:\t| *, *| +))?(.*)$/s.exec(text) as string[]
      const isFirst = dialect === undefined
      dialect ??= dialectOf(rest)
      const { separator, stray } = DIALECTS[dialect]
      const [source, target, spelled, ...extra] = rest.split(separator).map((field) => field.trim())
      if (!source || !target || extra.some(Boolean) || stray.test(source) || stray.test(target))
        throw fault(
          `${quoted(text)} is no change in a stream that is split at ${dialect}. ${SHAPE}`,
        )
      if (!sign && (/^[+-]/.test(source) || (isFirst && namesBothEnds([source, target]))))
        throw fault(
          `${quoted(text)} may be no edge to add: a sign needs a space after it, and a stream has no header. If it is one, start the line with "+ ".`,
        )
      const weight = spelled ? parseNumberText(spelled) : undefined
      if (Number.isNaN(weight)) throw fault(`the weight ${quoted(spelled)} is no number. ${SHAPE}`)
      yield { source, target, weight, remove: sign === '-', line }
    }
  } catch (error) {
    throw fileError(error, 'read', name)
  }
}
