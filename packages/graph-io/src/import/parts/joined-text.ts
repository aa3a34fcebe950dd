// Parts in text are read as one text, without a copy, so that every choice is made once.

import { setImmediate } from 'node:timers/promises'
import { isLineEnd } from '../../base/bytes.js'
import { extensionOf, type Input, readHead, type Segment } from '../../files/input.js'

const PARTS_BETWEEN_PAUSES = 256

/** A part's text, and whether its last line lacks a line end. */
export interface PartText extends Input {
  isOpenEnded: boolean
}

export function partText(text: Input): PartText {
  const last = readHead({ ...text, start: Math.max(text.start, text.end - 1) }, 1)
  return { ...text, isOpenEnded: !last.every(isLineEnd) }
}

/** Its name is such as `edges/part-*.csv`, with the extension of the first part. */
export function joinTexts(texts: PartText[]): Input {
  const segments: Segment[] = []
  let at = 0
  for (const { name, path, start, end, isOpenEnded } of texts) {
    if (start === end) continue
    segments.push({ name, path, start, end, at })
    at += end - start + Number(isOpenEnded)
  }
  const first = texts[0].name
  let shared = first.length
  for (const { name } of texts) while (!name.startsWith(first.slice(0, shared))) shared--
  const extension = extensionOf(first)
  const name = `${first.slice(0, shared)}*${extension && `.${extension}`}`
  return segments.length > 0
    ? { name, path: '', start: 0, end: at, segments }
    : { ...texts[0], name }
}

/** As an array's `map`, one after another, with pauses for the event loop. */
export async function mapParts<Item, Result>(
  items: Item[],
  action: (item: Item, index: number) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = []
  for (const [index, item] of items.entries()) {
    results.push(await action(item, index))
    if (results.length % PARTS_BETWEEN_PAUSES === 0) await setImmediate()
  }
  return results
}
