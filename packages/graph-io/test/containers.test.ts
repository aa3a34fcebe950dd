// Compressed files and archives. Those in packed.json were made by the commands that name them.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { exportGraph, ResultFile } from '@graphmill/graph-io'
import { InputError } from '@graphmill/runtime'
import { describe, expect, test } from 'vitest'
import { bzip2 } from '../src/files/unpack/bzip2.js'
import { DamageError, PackedFile, UnsupportedError } from '../src/files/unpack/codec.js'
import { xz } from '../src/files/unpack/xz.js'
import { ready, zstd } from '../src/files/unpack/zstd.js'
import { tarOf, zipOf } from './archives.js'
import { folderWith, read, readNamed, teams, withStore } from './support.js'

await ready

const SAMPLES = JSON.parse(readFileSync(new URL('packed.json', import.meta.url), 'utf8'))
const packed = (...names) =>
  Buffer.concat(names.map((name) => Buffer.from(SAMPLES[name], 'base64')))
/** What the samples hold, and those called `rest`. The zip archives have both. */
const [TEXT, REST] = ['src,dst\n1,2\n2,3\n', `${'3,4\n'.repeat(300)}4,5\n`]
const [SHORT, LONG] = ['1>2 2>3', '1>2 2>3 3>4 4>5']
const MIB = 2 ** 20

describe('decoders', () => {
  async function decode(codec, bytes) {
    const file = { size: () => bytes.length, read: (into, at) => bytes.copy(into, 0, at) }
    const source = new PackedFile(file)
    codec.windowBytes(source)
    let text = ''
    for await (const chunk of codec.decode(source)) text += Buffer.from(chunk).toString()
    return text
  }
  const CODECS = { bzip2, xz, zstd }

  test.each([
    ['xz -C sha256', xz],
    ['xz -C crc32 --block-size=8', xz],
    ['xz --lzma2=dict=128M', xz],
    ['pzstd', zstd],
    ['zstd --long=31', zstd],
  ])('read what %s writes', async (name, codec) => {
    expect(await decode(codec, packed(name, name))).toBe(TEXT + TEXT)
  })

  test.each(Object.keys(CODECS))(
    '%s refuses a cut within any stream, and other data',
    async (name) => {
      const [codec, bytes] = [CODECS[name], packed(name, `${name} rest`)]
      expect(await decode(codec, bytes)).toBe(TEXT + REST)
      for (let length = 1; length < bytes.length; length++) {
        if (length === packed(name).length) continue
        await expect(decode(codec, bytes.subarray(0, length))).rejects.toThrow(DamageError)
      }
      const followed = Buffer.concat([bytes, Buffer.from('5,6\n')])
      await expect(decode(codec, followed)).rejects.toThrow(DamageError)
    },
  )

  test('a frame that pzstd announces must follow', () =>
    expect(
      decode(zstd, packed('pzstd', 'pzstd').subarray(0, packed('pzstd').length + 12)),
    ).rejects.toThrow(DamageError))

  test.each([
    ['bzip2', bzip2],
    ['xz', xz],
    ['xz -C sha256', xz],
    ['zstd', zstd],
  ])('no changed byte of %s gives another text', async (name, codec) => {
    for (const at of packed(name).keys()) {
      const bytes = packed(name)
      bytes[at] ^= 1 << (at % 8)
      const outcome = await decode(codec, bytes).catch((error) => error)
      if (!(outcome instanceof DamageError || outcome instanceof UnsupportedError))
        expect(outcome).toBe(TEXT)
    }
  })
})

describe('files', () => {
  const GRAPHALYTICS = { 'g/g.e': '1 2\n', 'g/g.v': '1\n2\n3\n', 'g/g-BFS': '1 0\n2 1\n' }
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer)
  const LIGRA = { 'g.config': '3', 'g.idx': words(0, 1, 1), 'g.adj': words(2) }
  const MATRIX = '%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n'

  test.each([
    ['g.csv.bz2', packed('bzip2', 'bzip2 rest'), LONG, /bzip2$/],
    ['g.csv.xz', packed('xz', 'xz rest'), LONG, /xz$/],
    ['misnamed.txt', gzipSync(packed('zstd', 'zstd rest')), LONG, /zstd, gzip$/],
    ['zip64.zip', packed('zip -fz'), LONG, /g\.csv, zip$/],
    ['descriptor.zip', packed('zip to a pipe'), LONG, /zip$/],
    ['gnu.tgz', packed('tar --format=gnu, gzip'), SHORT, /d{120}\/g\.csv, tar, gzip$/],
    ['pax.tgz', packed('tar --format=pax, gzip'), SHORT, /d{120}\/g\.csv/],
    ['ustar.tgz', packed('tar --format=ustar, gzip'), SHORT, /d{120}\/g\.csv/],
    ['v7.tgz', packed('tar --format=v7, gzip'), SHORT, /g\.csv/],
    [
      'stored.zip',
      zipOf({ '../../g.csv.gz': gzipSync(TEXT) }, { stored: true }),
      SHORT,
      /gzip, zip$/,
    ],
    [
      'nested.tar',
      tarOf({ 'in.zip': zipOf({ 'g.csv': TEXT }) }),
      SHORT,
      /in\.zip\/g\.csv, zip, tar$/,
    ],
    [
      'mac.zip',
      zipOf({
        'readme.html': 'a b',
        LICENSE: 'a b',
        '__MACOSX/._g': 'a b',
        '.DS_Store': 'a b',
        'é.csv': TEXT,
      }),
      SHORT,
      /é\.csv/,
    ],
    [
      'spark.zip',
      zipOf({ 'o/_SUCCESS': '', 'o/part-0.csv': TEXT, 'o/part-1.csv': REST }),
      LONG,
      /2 parts, zip$/,
    ],
    [
      'konect.tar',
      tarOf({ 'k/meta.k': 'a: b', 'k/out.k': '% sym unweighted\n1 2\n', 'k/ent.k.name': 'a\nb' }),
      '1-2',
      /KONECT/,
    ],
    ['suitesparse.tar', tarOf({ 'm/m.mtx': MATRIX, 'm/m_coord.mtx': '1' }), '1>2', /m\/m\.mtx/],
    ['graphalytics.tar', tarOf(GRAPHALYTICS), '1>2 3', /Graphalytics/],
    ['ligra.zip', zipOf(LIGRA), '0>2 1', /Ligra/],
  ])('%s is read', async (name, bytes, graph, description) => {
    const report = await read({ [name]: bytes })
    expect(report.graph).toBe(graph)
    expect(report.description).toMatch(description)
  })

  const TWO = { 'd.zip': zipOf({ 'd/edges.csv': TEXT, 'd/nodes.csv': 'id\n1\n2\n3\n9\n' }) }

  test('a member can be named, also by a pattern', async () => {
    const { graph } = await readNamed('d.zip/**/e*', TWO, { vertices: 'd.zip/d/nodes.csv' })
    expect(graph).toBe(`${SHORT} 9`)
    await expect(readNamed('d.zip/x', TWO)).rejects.toThrow('holds d/edges.csv, d/nodes.csv')
  })

  const flipped = zipOf({ 'g.csv': TEXT }, { stored: true })
  flipped[flipped.indexOf('1,2')]++
  const miscounted = zipOf({ 'part-0': TEXT, 'part-1': REST })
  miscounted[miscounted.length - 12] = 1
  const astray = packed('zip -fz')
  astray[astray.indexOf('PK\x06\x07') + 15] = 0x40

  test.each([
    [
      'd.zip',
      TWO['d.zip'],
      /d\/edges\.csv, d\/nodes\.csv\. Name one.*d\.zip\/d\/edges\.csv.*--vertices/,
    ],
    ['years.zip', zipOf({ '2019.csv': TEXT, '2020.csv': TEXT }), /2019\.csv, 2020\.csv.*\*\.csv/],
    ['readme.zip', zipOf({ README: 'a b' }), /no graph file, only README/],
    ['flipped.zip', flipped, /checksum does not match/],
    ['miscounted.zip', miscounted, /more files than it states/],
    ['astray.zip', astray, /cut short or damaged/],
    ['secret.zip', packed('zip -P'), /g\.csv: this file is encrypted/],
    ['method.zip', packed('zip -Z bzip2'), /compressed with bzip2/],
    ['sheet.zip', zipOf({ 'xl/workbook.xml': '<a/>' }), /spreadsheet/],
    ['faulty.zip', zipOf({ 'g.csv': `${TEXT}4\n` }), /faulty\.zip\/g\.csv, line 4/],
    ['joined.tar', Buffer.concat([tarOf({ a: TEXT }), tarOf({ b: REST })]), /other data follows/],
    [
      'deep.gz',
      Array(7)
        .fill(0)
        .reduce((bytes) => gzipSync(bytes), TEXT),
      /more than 6 times/,
    ],
    ['filter.xz', packed('xz --x86'), /filter other than LZMA2.*xz -dk/],
    ['cut.bz2', packed('bzip2').subarray(0, -1), /bzip2 data is cut short/],
    ['empty.zst', '', /empty, so it was cut short/],
    ['g.7z', Buffer.from('7z\xbc\xaf\x27\x1c', 'latin1'), /7z x/],
  ])('%s is refused', (name, bytes, message) =>
    expect(read({ [name]: bytes })).rejects.toThrow(message),
  )

  test.each([
    ['g.zip', zipOf({ 'g.csv': TEXT }), 5],
    ['g.tar', tarOf({ 'part-0': TEXT, 'part-1': '3,4\n' }), 128],
  ])('%s is refused wherever it is cut', async (name, bytes, step) => {
    for (let length = 0; length < bytes.length; length += step)
      await expect(read({ [name]: bytes.subarray(0, length) })).rejects.toThrow(InputError)
  })

  /** A zstd frame with a window of 128 MiB: the text, then so many blocks of 128 KiB of line ends. */
  function longFrame(blocks) {
    const runs = Array.from({ length: blocks }, (_, i) => [i + 1 === blocks ? 3 : 2, 0, 0x10, 0x0a])
    const header = [0x28, 0xb5, 0x2f, 0xfd, 0, 17 << 3, TEXT.length << 3, 0, 0]
    return Buffer.from([...header, ...Buffer.from(TEXT), ...runs.flat()])
  }

  test('a window beyond the cap is refused, with an amount that holds it', async () => {
    const reading = read({ 'g.zst': longFrame(1024) }, { memoryBytes: 200 * MIB })
    const { message } = await reading.catch((error) => error)
    expect(Number(/Decompressing .* --memory (\d+)M/.exec(message)?.[1])).toBeGreaterThan(200)
  })

  test('decompression shows progress, and can be cancelled', async () => {
    const controller = new AbortController()
    const onProgress = ({ phase }) => phase === 'decompressing' && controller.abort()
    const reading = read({ 'g.zst': longFrame(512) }, { signal: controller.signal, onProgress })
    await expect(reading).rejects.toThrow('Interrupted')
  })

  test.each(['g.csv.bz2', 'g.csv.xz', 'g.csv.zst', 'g.zip', 'g.tar.gz'])(
    '%s is not written',
    async (name) => {
      const folder = folderWith({ 'g.csv': TEXT })
      const path = join(folder, name)
      expect(() => new ResultFile(path, 'csv')).toThrow('writes is gzip')
      const write = (store) => exportGraph(store, path, { format: 'csv', team: teams[0] })
      await expect(withStore(join(folder, 'g.csv'), {}, write)).rejects.toThrow('writes is gzip')
    },
  )
})
