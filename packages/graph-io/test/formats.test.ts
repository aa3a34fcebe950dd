import { readdirSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { FORMATS } from '@graphmill/graph-io/internal'
import { InputError, UsageError } from '@graphmill/runtime'
import { messageOf, spell } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { SAMPLES } from './samples.js'
import { read } from './support.js'

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16()

/** Ways to save a text that must not change its graph. */
const TWINS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 without a mark': utf16be,
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replace(/(?<!two)\n/g, '\r\n'),
  CR: (text) => text.replace(/(?<!two)\n/g, '\r'),
  'no final newline': (text) => text.replace(/\n$/, ''),
  'empty lines at the end': (text) => `${text}\n\n`,
  'spaces at line ends': (text) => text.replace(/(?<!two)\n/g, '  \n'),
  'gzip under any name': (text) => gzipSync(text),
  'gzipped UTF-16': (text) => gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le')),
}

test('every folder of a format is in the list, has a sample, and has names of its own', () => {
  const folders = readdirSync(new URL('../src/formats', import.meta.url))
  const names = FORMATS.map(({ name }) => name)
  expect(folders.filter((name) => !/\.|^common$/.test(name))).toEqual(names.toSorted())
  expect([...new Set(SAMPLES.map(({ format }) => format))]).toEqual(names)
  for (const words of [
    FORMATS.flatMap(({ name, aliases = [] }) => [name, ...aliases]),
    FORMATS.flatMap(({ extensions }) => extensions),
    FORMATS.flatMap(({ readers = [] }) => readers.map(({ name }) => name)),
  ])
    expect(words).toEqual([...new Set(words)])
})

describe.each(SAMPLES)('$title', ({ files, options, format, graph }) => {
  const [[name, content]] = Object.entries(files)

  test('is recognised and read, on any number of threads', async () => {
    for (const threads of [1, 2, 3])
      expect(await read(files, { ...options, threads })).toMatchObject({ format, graph })
  })

  test('is read under a name in capitals', async () => {
    const renamed = Object.entries(files).map(([each, bytes]) => [each.toUpperCase(), bytes])
    expect(await read(Object.fromEntries(renamed), options)).toMatchObject({ format, graph })
  })

  if (typeof content !== 'string') return
  test('is the same however it is saved', async () => {
    for (const [twin, save] of Object.entries(TWINS)) {
      const saved = await read({ ...files, [name]: save(content) }, options)
      expect({ twin, graph: saved.graph }).toEqual({ twin, graph })
    }
  })
})

describe('detection', () => {
  test('content outranks the name', async () => {
    const files = { 'g.csv': '%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n' }
    expect(await read(files)).toMatchObject({ format: 'matrix-market', graph: '1>2' })
  })

  test('a file that reads two ways says so, and the other can be chosen', async () => {
    const files = { 'g.txt': '3 3\n2 3\n1 3\n1 2\n' }
    const { graph, notes } = await read(files)
    expect(graph).toBe('1>2 1>3 2>3 3>3')
    expect(notes).toMatch(/edge-list was taken. Pass --format metis/)
    expect((await read(files, { format: 'metis' })).graph).toBe('1-2 1-3 2-3')
  })

  test.each([
    ["it's; ls.rar", 'Rar!\x1a\x07', /unrar x '.*it'\\''s; ls\.rar'/],
    ['g.xlsx', 'PK\x03\x04rest', /spreadsheet. Save the sheet as CSV/],
    ['g.txt', '<!DOCTYPE html>\n<html>\n', /web page/],
    ['g.xgmml', '<?xml version="1.0"?>\n<graph>\n', /XML/],
  ])('%s is named for what it is', async (name, bytes, message) => {
    await expect(read({ [name]: Buffer.from(bytes, 'latin1') })).rejects.toThrow(message)
  })

  test('an option that the format cannot use is refused', async () => {
    const files = { 'g.gr': 'p sp 2 1\na 1 2 3\n' }
    await expect(read(files, { columns: [2, 1] })).rejects.toThrow(UsageError)
  })
})

describe('a file that breaks its own header is refused', () => {
  const banner = '%%MatrixMarket matrix coordinate pattern general\n'
  test.each([
    ['g.mtx', `${banner}2 2 1\n1 2\n2 1\n`, /promises 1 entries, but the file has 2/],
    ['g.mtx', `${banner}2 2 1\n1 3\n`, /line 3: the column is "3"/],
    ['g.mtx', '%%MatrixMarket matrix coordinate complex general\n1 1 0\n', /"complex"/],
    ['g.mtx', `${banner}4000000000 4000000000 1\n1 2\n`, /declares 4,000,000,000 vertices/],
    ['g.mtx', `${banner}2 2 99999999999999\n1 2\n`, /promises 99,999,999,999,999/],
    ['g.mtx', `${banner}5000000000 5000000000 0\n`, /line 2.*4,294,967,295/],
    ['g.graph', '4 2\n2\n1 3\n', /ends after 2 of 4 vertices/],
    ['g.graph', '3 5\n2\n1 3\n2\n', /promises 5 edges/],
    ['g.gr', 'p sp 3 2\na 1 2 5\n', /promises 2 arcs/],
    ['g.col', 'p edge 3 3\ne 1 2\ne 2 3\n', /promises 3 edges, but the file has 2/],
    ['g', 'AdjacencyGraph\n4000000000\n1\n0\n', /ends before/],
    ['g', 'AdjacencyGraph\n2\n1\n0\n1\n2\n', /line 6: a target is "2"/],
    ['out.g', '% sym unweighted\n% 3 3 3\n1 2\n', /promises 3 edges/],
  ])('%s: %j', async (name, text, message) => {
    const reading = read({ [name]: text })
    await expect(reading).rejects.toThrow(InputError)
    await expect(reading).rejects.toThrow(message)
  })
})

describe("a source's own rules", () => {
  const matrix = (field) =>
    `%%MatrixMarket matrix coordinate ${field} general\n2 2 2\n1 2 3\n1 2 4\n`
  test.each([
    ['g.mtx', matrix('unsigned-integer'), {}, '1>2:3', /1 repeat .*--duplicates sum/],
    ['g.mtx', matrix('real'), { duplicates: 'sum' }, '1>2:7', /^$/],
    ['out.g', '% asym positive\n1 2 1\n1 2 1\n', {}, '1>2', /--duplicates sum/],
    ['g.col', 'p edge 3 4\ne 1 2\ne 2 3\n', {}, '1-2 2-3', /count each edge twice/],
    ['g.col', 'p edge 2 2\ne 1 2\ne 2 1\n', {}, '1-2', /^$/],
    ['g.col', 'p edge 2 1\ne 1 2\ne 2 1\n', {}, '1-2', /^$/],
  ])('%s: %j', async (name, text, options, graph, notes) => {
    expect(await read({ [name]: text }, options)).toMatchObject({
      graph,
      notes: expect.stringMatching(notes),
    })
  })
})

describe('a message names options as data', () => {
  const spelled = (message) => spell(message, ({ option, value }) => `<${option}=${value}>`)

  test('in a warning', async () => {
    const { warnings, notes } = await read({ 'g.csv': 'source,target,year\n1,2,1999\n' })
    expect(warnings.map(spelled)).toEqual([expect.stringContaining('Pass <columns=1,2,3> to')])
    expect(notes).toContain('Pass --columns 1,2,3 to')
  })

  test('in an error that another thread found', async () => {
    const text = `${'1 2 3\n'.repeat(999)}1 2 x\n`
    const error = await read({ 'g.txt': text }, { threads: 3 }).catch((error) => error)
    expect(spelled(messageOf(error))).toMatch(/line 1000: .* pass <columns=1,2> to read/)
  })
})
