// Small inputs of the kinds that trip other graph tools, through the built command.

import { cpSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { workplace } from './support.js'

const beside = (name) => new URL(name, import.meta.url)
const CASES = ['cases.json', 'cases-everyday.json', 'columnar/cases.json'].flatMap((name) =>
  JSON.parse(readFileSync(beside(name), 'utf8')),
)

/** A case without `files` names those in the folder `columnar`. */
function placeFor({ files, gzip, encoding }) {
  const stored = Object.entries(files ?? {}).map(([file, text]) => {
    const bytes = encoding ? Buffer.from(`\ufeff${text}`, 'utf16le') : text
    return [file, gzip ? gzipSync(bytes) : bytes]
  })
  const place = workplace(Object.fromEntries(stored))
  if (!files) cpSync(beside('columnar'), place.folder, { recursive: true })
  return place
}

for (const each of CASES) {
  const { name, args, orError } = each
  const { error, values, ...fields } = each.expect
  test(name, async () => {
    const place = placeFor(each)
    const { code, stdout, stderr } = await place.run([
      ...args,
      '--json',
      ...(values ? ['--output', 'r.tsv'] : []),
    ])
    // With `orError` the file is ambiguous, and a refusal is right too.
    if (error || (orError && code !== 0)) {
      expect(code).toBe(1)
      expect(stderr.split('\n').find((line) => line.startsWith('error:'))).toMatch(
        new RegExp(error ?? orError),
      )
      return
    }
    expect(code, stderr).toBe(0)
    expect(JSON.parse(stdout)).toMatchObject(fields)
    if (!values) return
    const near = (value) => (Number.isInteger(value) ? value : expect.closeTo(Number(value), 9))
    const mapped = (object, change) =>
      new Map(Object.entries(object).map(([id, value]) => [id, change(value)]))
    expect(mapped(place.values('r.tsv'), Number)).toEqual(mapped(values, near))
  })
}
