import { createReadStream } from 'node:fs'
import { ProgramError } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'

const TOLERANCE = 1e-6

const isClose = (actual: number, expected: number) =>
  Math.abs(actual - expected) <= TOLERANCE * Math.abs(expected)

/** Ids and whole numbers must be equal; fractions may differ by rounding. */
function isSameRow(actual: string, expected: string): boolean {
  const [ours, right] = [actual.split('\t'), expected.split('\t')]
  const isNear = (a: string, b: string) => /[.e]/.test(a + b) && isClose(Number(a), Number(b))
  return (
    ours.length === right.length &&
    ours.every((field, i) => field === right[i] || (i > 0 && isNear(field, right[i])))
  )
}

const mismatch = (actual: unknown, expected: unknown) =>
  new ProgramError(
    `A result has ${JSON.stringify(actual) ?? 'nothing'} in place of ${JSON.stringify(expected) ?? 'nothing'}.`,
  )

/** In batches, since an await for each of many million lines would outlast the run. */
async function* batchesOf(path: string): AsyncGenerator<string[], undefined> {
  let rest = ''
  for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark: MIB })) {
    const lines = (rest + text).split('\n')
    rest = lines.pop() as string
    if (lines.length > 0) yield lines
  }
  if (rest) yield [rest]
}

/** Of two `.tsv` files. */
export async function expectSameResults(actualPath: string, expectedPath: string): Promise<void> {
  const expected = batchesOf(expectedPath)
  let right: string[] = []
  let at = 0
  try {
    for await (const lines of batchesOf(actualPath)) {
      for (const line of lines) {
        if (at === right.length) [right, at] = [(await expected.next()).value ?? [], 0]
        const row = right[at++]
        if (line !== row && (row === undefined || !isSameRow(line, row))) throw mismatch(line, row)
      }
    }
    const missing = right[at] ?? (await expected.next()).value?.[0]
    if (missing !== undefined) throw mismatch(undefined, missing)
  } finally {
    await expected.return(undefined)
  }
}

type Top = { id: string; value: number | string }[]

export function expectSameTop(actual: Top, expected: Top): void {
  const rowsOf = (top: Top) => top.map(({ id, value }) => `${id}\t${value}`)
  const [ours, right] = [rowsOf(actual), rowsOf(expected)]
  for (let i = 0; i < Math.max(ours.length, right.length); i++)
    if (!isSameRow(ours[i] ?? '', right[i] ?? '')) throw mismatch(ours[i], right[i])
}
