// Changes to a graph as text that may still be arriving: `[+|-] SOURCE TARGET [WEIGHT]` on each line.

import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { fileError, formatCount, InputError, quoted } from '@graphmill/runtime'
import { parseNumberText } from '../text/numbers.js'

const SHAPE = 'Write SOURCE TARGET [WEIGHT] to add an edge, and - SOURCE TARGET to remove one.'

function fieldsOf(line: string): string[] {
  // In `1 2 0,5` the comma is within a field.
  const isCsv = line.includes(',') && !/^\S*[^\s,] +[^\s,]+ +\d+,\d+$/.test(line)
  const separator = line.includes('\t') ? '\t' : isCsv ? ',' : /\s+/
  const fields = line.split(separator).map((field) => field.trim())
  return fields.slice(0, fields.findLastIndex((field) => field !== '') + 1)
}

/** Nothing can be guessed from what has not come yet, so there is no header and no quoting. */
export async function* readChanges(input: Readable, name: string) {
  let number = 0
  try {
    for await (const raw of createInterface({ input, crlfDelay: Infinity })) {
      number++
      const line = raw.trim()
      if (line === '' || /^[#%]/.test(line)) continue
      const fault = (problem: string) =>
        new InputError(`${name}, line ${formatCount(number)}: ${problem}`)
      if (/[\0\ufffd]/.test(line)) throw fault('this is not UTF-8. Convert it, as iconv does.')
      const [, sign, rest] = /^(?:([+-])[\s,]+)?(.*)$/s.exec(line) as string[]
      const [source, target, spelled, extra] = fieldsOf(rest)
      if (!source || !target || extra !== undefined || /^"/.test(source) || /^"/.test(target))
        throw fault(`${quoted(line)} is no change. ${SHAPE}`)
      const weight = spelled === undefined ? undefined : parseNumberText(spelled)
      if (Number.isNaN(weight)) throw fault(`the weight ${quoted(spelled)} is no number. ${SHAPE}`)
      yield { source, target, weight, remove: sign === '-' }
    }
  } catch (error) {
    throw fileError(error, 'read', name)
  }
}
