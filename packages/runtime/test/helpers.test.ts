import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { UsageError } from '@graphmill/runtime'
import {
  Arena,
  formatBytes,
  formatCount,
  parseBytes,
  printable,
  Random,
  ScratchFolder,
  StagedFile,
  shellWord,
} from '@graphmill/runtime/internal'
import { expect, onTestFinished, test } from 'vitest'

test('sizes are binary, both ways', () => {
  expect(['512M', '1.5g', '2GiB', '64 KB', '100'].map(parseBytes)).toEqual([
    536_870_912, 1_610_612_736, 2_147_483_648, 65_536, 100,
  ])
  expect(() => parseBytes('lots')).toThrow(UsageError)
  expect([0, 1536, 268_435_456].map(formatBytes)).toEqual(['0 B', '1.5 KiB', '256 MiB'])
  expect([12, 1234, 5_000_000_000].map(formatCount)).toEqual(['12', '1,234', '5,000,000,000'])
})

test('text cannot steer a terminal or a shell', () => {
  expect(printable('a\x1b[2J\n\x9b\u202eé')).toBe('a\\u001b[2J\\n\\u009b\\u202eé')
  expect(["it's $(x)", 'a/b.zip', '-r'].map(shellWord)).toEqual([
    `'it'\\''s $(x)'`,
    'a/b.zip',
    './-r',
  ])
})

test('random streams repeat, differ and are even', () => {
  const draw = (random) => Array.from({ length: 20_000 }, () => random.below(4))
  const drawn = draw(new Random(7, 1))
  expect(draw(new Random(7, 1))).toEqual(drawn)
  expect(draw(new Random(7, 2))).not.toEqual(drawn)
  for (const face of [0, 1, 2, 3]) {
    expect(Math.abs(drawn.filter((value) => value === face).length - 5000)).toBeLessThan(300)
  }
})

test('an arena hands out disjoint arrays and never more than it has', () => {
  const arena = new Arena(new ArrayBuffer(1024))
  const arrays = [
    arena.take(Uint8Array, 3),
    ...[0, 1].map((i) => arena.part(i, 2).take(Float64Array, 9)),
  ]
  for (const [i, array] of arrays.entries()) array.fill(i + 1)
  expect(arrays.map((array) => [...new Set(array)])).toEqual([[1], [2], [3]])
  expect(() => arena.take(Uint8Array, 1024)).toThrow(RangeError)
})

test('a staged file replaces the old one only when committed', () => {
  const folder = new ScratchFolder()
  onTestFinished(() => folder.remove())
  const path = join(folder.path, 'out.tsv')
  writeFileSync(path, 'old')
  for (const [commit, expected] of [
    [false, 'old'],
    [true, 'new'],
  ]) {
    const staged = new StagedFile(path)
    staged.file.write(Buffer.from('new'), 0)
    if (commit) staged.commit()
    staged.discard()
    expect(readFileSync(path, 'utf8')).toBe(expected)
    expect(readdirSync(folder.path)).toEqual(['out.tsv'])
  }
  expect(() => new StagedFile(join(folder.path, 'no', 'x.tsv'))).toThrow(/x\.tsv: there is no such/)
})
