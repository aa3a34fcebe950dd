// What the parts of one table must have in common, and the errors if they do not.

import { InputError } from '@graphmill/runtime'
import { option, quoted, say } from '@graphmill/runtime/internal'
import { FaultError } from '../../files/faults.js'
import { listed } from '../../files/finding/file-names.js'
import { type Input, readHead } from '../../files/input.js'
import { formatOf } from '../../formats/detect.js'
import type { ListedFormat } from '../../formats/list.js'
import { type Planning, planContext } from '../planning.js'
import { mapParts } from './joined-text.js'

/** Detection takes long for thousands of parts, so these two signs spare most of them. */
const START_BYTES = 7
const STARTS_WITH_NUMBER = /^-?\d+(?:[\t ,;|]|$)/

/** Each is a file's name and what it has, such as `the columns "a", "b"`. */
export const disagreement = ([a, aHas]: string[], [b, bHas]: string[]) =>
  new InputError(
    say`${a} has ${aHas}, but ${b} has ${bHas}, so they are not parts of one table. Name one file, or a pattern that matches only one table's parts. A table of vertices goes with ${option('vertices')}.`,
  )

export const theColumns = (names: string[]) => `the columns ${listed(names.map(quoted))}`

export const notATable = (files: string[], format: string) =>
  new InputError(
    `Files in the format ${format} cannot be read as parts of one graph, as tables of edges can: ${listed(files)}. Name one of them.`,
  )

/** The format that every part shows beyond doubt, or undefined if they are plain text. */
export async function commonFormat(
  files: string[],
  planning: Planning,
): Promise<ListedFormat | undefined> {
  // With a header stated, the shape of a few lines counts for nothing.
  const sure = { ...planning, options: { ...planning.options, header: true } }
  async function formatIn(file: string) {
    try {
      const format = await formatOf(planContext(file, sure, []))
      return format.separator ? undefined : format
    } catch (error) {
      // It is text, and all parts in another encoding are later decoded together.
      if (error instanceof FaultError && error.fault.revisions?.notUtf8) return undefined
      throw error
    }
  }
  const inputs = await mapParts(files, (file) => planning.opener.bytes(file))
  const startOf = (input: Input) => readHead(input, START_BYTES).toString('latin1')
  const largest = largestOf(inputs)
  const [common, commonStart] = [await formatIn(largest.name), startOf(largest)]
  await mapParts(inputs, async (input) => {
    const start = startOf(input)
    if (start === '' || start === commonStart || (!common && STARTS_WITH_NUMBER.test(start))) return
    const format = await formatIn(input.name)
    if (format === common) return
    const [a, b] = [common, format].map((each) => (each ? `the format ${each.name}` : 'plain text'))
    throw disagreement([largest.name, a], [input.name, b])
  })
  return common
}

/** It gives the best evidence. */
export const largestOf = (inputs: Input[]) =>
  inputs.reduce((most, input) => (input.end > most.end ? input : most))
