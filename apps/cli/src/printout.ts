// Text that is made as it is printed, since a list or a path may be far larger than the memory.

import type { Team } from '@graphmill/runtime'
import { limitGarbage, printable, type Spool } from '@graphmill/runtime/internal'

export const LINE_END = Symbol('line end')
/** From work that has nothing to print yet, so that it can be cancelled. */
export const PAUSE = Symbol('pause')

/** Its texts are short, and need not be printable. It can be gone through once. */
export type Printout = Iterable<string | typeof LINE_END | typeof PAUSE>

const CHUNK_CHARACTERS = 2 ** 15

export function* linesOf(lines: Iterable<string>): Printout {
  for (const line of lines) {
    yield line
    yield LINE_END
  }
}

/** As printable text, in chunks of a size that is good to write. After a pause, one may be empty. */
function* chunksOf(printout: Printout): Generator<string> {
  let chunk = ''
  for (const piece of printout) {
    if (piece !== PAUSE) chunk += piece === LINE_END ? '\n' : printable(piece)
    if (piece !== PAUSE && chunk.length < CHUNK_CHARACTERS) continue
    yield chunk
    chunk = ''
    limitGarbage()
  }
  yield chunk
}

export interface Pacing {
  team: Team
  signal?: AbortSignal
}

/** Makes the text so that it can be cancelled, and goes on for as long as `use` says so. */
export async function forEachChunk(
  printout: Printout,
  { team, signal }: Pacing,
  use: (chunk: string) => Promise<boolean>,
): Promise<void> {
  const chunks = chunksOf(printout)
  for (;;) {
    const { done, value } = await team.runSerially(() => chunks.next(), signal)
    if (done || (value !== '' && !(await use(value)))) return
  }
}

/** Keeps a printout for later, and prints nothing. */
export function* spooling(printout: Printout, spool: Spool): Printout {
  for (const chunk of chunksOf(printout)) {
    spool.append(chunk)
    yield PAUSE
  }
}

/** The same, all at once. */
export const keep = (printout: Printout, spool: Spool, pacing: Pacing) =>
  forEachChunk(spooling(printout, spool), pacing, async () => true)

/** What `spooling` has kept. */
export function* replay(spool: Spool): Generator<string | typeof LINE_END> {
  for (const text of spool.texts()) {
    const lines = text.split('\n')
    for (let i = 0; i < lines.length; i++) {
      if (i > 0) yield LINE_END
      yield lines[i]
    }
  }
}

/** The text of a value, which stands in for it among the fields of `jsonObject`. */
export class JsonText {
  constructor(readonly printout: Printout) {}
}

function* enclosed(opening: string, items: Iterable<unknown>, closing: string): Printout {
  let before = opening
  for (const item of items) {
    if (item instanceof JsonText) {
      yield before
      yield* item.printout
    } else yield before + JSON.stringify(item)
    before = ','
  }
  yield before === opening ? opening + closing : closing
}

/** These two print what `JSON.stringify` would. */
export const jsonList = (items: Iterable<unknown>) => new JsonText(enclosed('[', items, ']'))

export function jsonObject(fields: object): JsonText {
  function* member(name: string, value: unknown): Printout {
    yield `${JSON.stringify(name)}:`
    yield* value instanceof JsonText ? value.printout : [JSON.stringify(value)]
  }
  const members = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => new JsonText(member(name, value)))
  return new JsonText(enclosed('{', members, '}'))
}
