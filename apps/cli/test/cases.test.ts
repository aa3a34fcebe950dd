// Small inputs of the kinds that trip other graph tools, through the built command.

import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { workplace } from './support.js'

const CASES = JSON.parse(readFileSync(new URL('./cases.json', import.meta.url), 'utf8'))

for (const { name, files, gzip, encoding, args, expect: expected } of CASES) {
  const { error, values, ...fields } = expected
  test(name, async () => {
    const stored = Object.entries(files).map(([file, text]) => {
      const bytes = encoding ? Buffer.from(`\ufeff${text}`, 'utf16le') : text
      return [file, gzip ? gzipSync(bytes) : bytes]
    })
    const place = workplace(Object.fromEntries(stored))
    if (error) {
      const { code, stderr } = await place.run(args)
      expect(code).toBe(1)
      expect(stderr.split('\n').find((line) => line.startsWith('error:'))).toMatch(
        new RegExp(error),
      )
      return
    }
    expect(await place.json(values ? [...args, '--output', 'r.tsv'] : args)).toMatchObject(fields)
    if (!values) return
    const near = (value) => (Number.isInteger(value) ? value : expect.closeTo(Number(value), 9))
    const mapped = (object, change) =>
      new Map(Object.entries(object).map(([id, value]) => [id, change(value)]))
    expect(mapped(place.values('r.tsv'), Number)).toEqual(mapped(values, near))
  })
}
