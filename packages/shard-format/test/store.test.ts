import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { crc32 } from 'node:zlib'
import { StoreError } from '@graphmill/runtime'
import { Store } from '@graphmill/shard-format'
import { expect, test } from 'vitest'
import { arcsOf, idsOf, storeFactory } from './support.js'

const { build, newPath } = storeFactory()
const edges = [
  ['b', 'a', 0.5],
  ['c', 'a', 2],
  ['a', 'c', Infinity],
]
const options = { weighted: true, order: 'degree' }

function readAll(path) {
  const store = Store.open(path)
  try {
    return [idsOf(store), arcsOf(store, 'out'), arcsOf(store, 'in'), store.vertexOfRank(0)]
  } finally {
    store.close()
  }
}

function rewriteManifest(path, change) {
  const file = join(path, 'manifest.json')
  const body = change(readFileSync(file, 'utf8').replace(/ {2}"checksum": ".*\n}\n$/, ''))
  writeFileSync(file, `${body}  "checksum": "${crc32(body).toString(16).padStart(8, '0')}"\n}\n`)
}

test('the bytes are those of the specification', async () => {
  const { store, path } = await build({ edges, options })
  store.close()
  const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer)
  const u64 = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer)
  const f64 = (...values) => Buffer.from(Float64Array.from(values).buffer)
  // By degree: a (3) is vertex 0, c (2) is 1, b (1) is 2.
  const expected = {
    'ids.offsets': u64(0, 1, 2, 3),
    'ids.text': Buffer.from('abc'),
    'order.ranks': u32(0, 2, 1),
    'order.vertices': u32(0, 2, 1),
    'out.offsets': u64(0, 1, 2, 3),
    'out.targets': u32(1, 0, 0),
    'out.weights': f64(Infinity, 2, 0.5),
    'in.offsets': u64(0, 2, 3, 3),
    'in.targets': u32(1, 2, 0),
    'in.weights': f64(2, 0.5, Infinity),
  }
  const manifest = JSON.parse(readFileSync(join(path, 'manifest.json'), 'utf8'))
  expect(manifest).toMatchObject({ format: 'graphmill-store', version: 1 })
  expect(manifest.graph.weights).toEqual({ min: '0.5', max: 'Infinity', bytes: 4 })
  expect(readdirSync(join(path, manifest.folder)).sort()).toEqual(Object.keys(expected).sort())
  for (const [name, data] of Object.entries(expected)) {
    const table = u32(crc32(data))
    expect(readFileSync(join(path, manifest.folder, name))).toEqual(Buffer.concat([data, table]))
    expect(manifest.files[name]).toEqual({ bytes: data.length, checksum: crc32(table) })
  }
})

test('any flipped byte, truncation or deletion is an error that names the file', async () => {
  const { store, path } = await build({ edges, options })
  store.close()
  const files = Object.values(store.handle.files).map((file) => file.path)
  for (const file of [join(path, 'manifest.json'), ...files]) {
    const original = readFileSync(file)
    const flips = [...original.keys()].map((at) =>
      original.map((byte, i) => byte ^ (i === at ? 4 : 0)),
    )
    for (const damaged of [...flips, original.subarray(0, -1)]) {
      writeFileSync(file, damaged)
      expect(() => readAll(path)).toThrow(new RegExp(`${basename(file)} is damaged`))
    }
    rmSync(file)
    expect(() => readAll(path)).toThrow(basename(file))
    writeFileSync(file, original)
  }
  expect(readAll(path)[0]).toEqual(['a', 'b', 'c'])
})

test('a newer version is refused by name, and a manifest cannot point outside', async () => {
  const { store, path } = await build({ edges })
  store.close()
  const outside = `  "updates": {"folder":"..","checksum":0,"base":${JSON.stringify(store.graph)}},\n`
  rewriteManifest(path, (body) => body + outside)
  expect(() => Store.open(path)).toThrow(/manifest.json is damaged/)
  rewriteManifest(path, (body) =>
    body.replace(outside, '').replace(/graph-[0-9a-f]{8}/, '../elsewhere'),
  )
  expect(() => Store.open(path)).toThrow(StoreError)
  rewriteManifest(path, (body) => body.replace('"version": 1', '"version": 4'))
  expect(() => Store.open(path)).toThrow(/format 4.*newer graphmill/)
})

test('only a store is ever replaced, and only by force', async () => {
  const { store: old, path } = await build({ edges })
  writeFileSync(join(path, 'notes.txt'), 'mine')
  await expect(build({ edges, path })).rejects.toThrow(/--force/)
  const { store } = await build({ edges: [['x', 'y']], path, force: true })
  expect([idsOf(old), idsOf(store)]).toEqual([
    ['a', 'b', 'c'],
    ['x', 'y'],
  ])
  expect(readdirSync(path)).toEqual([
    expect.stringMatching(/^graph-/),
    'manifest.json',
    'notes.txt',
  ])
  old.close()
  store.close()

  const [folder, file] = [newPath(), newPath()]
  mkdirSync(folder)
  writeFileSync(join(folder, 'manifest.json'), '{"name": "a web app"}')
  writeFileSync(file, 'precious')
  for (const path of [folder, file]) {
    await expect(build({ edges, path, force: true })).rejects.toThrow(/not a store/)
  }
  expect(readFileSync(file, 'utf8')).toBe('precious')
})

test('reads may start and end anywhere in a file of many blocks', async () => {
  const { store } = await build({
    count: 50_000,
    formula: '[0, i, 1]',
    options: { order: 'input' },
  })
  const file = store.file('out.targets')
  for (const [start, length] of [
    [0, 50_000],
    [16_383, 2],
    [16_384, 16_384],
    [5, 49_995],
    [49_999, 1],
  ]) {
    const into = new Uint32Array(length)
    file.read(into, start * 4)
    expect(into.every((target, i) => target === start + i)).toBe(true)
  }
  expect(() => file.read(new Uint32Array(2), 49_999 * 4)).toThrow(StoreError)
  store.close()
})

test.each([
  [255, 1],
  [256, 2],
  [65_535, 2],
  [65_536, 4],
  [-1, 4],
  [2 ** 24 + 1, 8],
  [0.1, 8],
])('with the weight %d, the manifest says that weights take %i bytes', async (weight, bytes) => {
  const { store } = await build({
    edges: [
      ['a', 'b', 0],
      ['b', 'c', weight],
      ['c', 'a', 7],
    ],
    options,
  })
  store.close()
  expect(store.graph.weights.bytes).toBe(bytes)
})
