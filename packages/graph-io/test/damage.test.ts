import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { exportGraph } from '@graphmill/graph-io'
import { GraphmillError, InputError } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { SAMPLES } from './samples.js'
import { folderWith, read, teams, withStore } from './support.js'

const SPLINTERS = [
  '\n',
  '\r',
  ' ',
  '\t',
  '"',
  ',',
  ';',
  '#',
  '%',
  '-',
  '.',
  '0',
  '\0',
  '\xff',
  '1e999',
  '99999999999',
]

function damage(content, random) {
  let text = Buffer.from(content).toString('latin1')
  for (let blows = 1 + random.below(3); blows > 0; blows--) {
    const at = random.below(text.length + 1)
    const [before, after] = [text.slice(0, at), text.slice(at)]
    const results = [
      before,
      before + after.slice(1 + random.below(4)),
      before + SPLINTERS[random.below(SPLINTERS.length)] + after,
      before + String.fromCharCode(random.below(256)) + after.slice(1),
      before + before.slice(-random.below(12)) + after,
    ]
    text = results[random.below(results.length)]
  }
  return Buffer.from(text, 'latin1')
}

const SHARE_OF_TRIES = process.env.GRAPHMILL_TEST_THOROUGH ? 1 : 1 / 3

async function expectGraphOrTypedError({ files, options }, seed, tries) {
  const random = new Random(seed)
  const names = Object.keys(files)
  for (let attempt = 0; attempt < tries * SHARE_OF_TRIES; attempt++) {
    const name = names[random.below(names.length)]
    const damaged = damage(files[name], random)
    const outcome = await read({ ...files, [name]: damaged }, options).catch((error) => error)
    const isSound = outcome instanceof GraphmillError || typeof outcome.graph === 'string'
    expect(isSound, `${outcome.stack} from ${damaged.toString('hex')}`).toBe(true)
  }
}

test.each(SAMPLES)('damaged $title gives a graph or a typed error', (sample) => {
  const seed = Buffer.from(sample.title).reduce((a, b) => a + b)
  return expectGraphOrTypedError(sample, seed, 25)
})

test.each(['1 2 0.5\n2 3 4\n3 1 1\n', 'ann bob\nbob cy\nann cy\n'])(
  'damaged Parquet of %j gives a graph or a typed error',
  async (text) => {
    const folder = folderWith({ 'g.txt': text })
    const path = join(folder, 'g.parquet')
    await withStore(join(folder, 'g.txt'), {}, (store) =>
      exportGraph(store, path, { team: teams[0] }),
    )
    await expectGraphOrTypedError({ files: { 'g.parquet': readFileSync(path) } }, 1, 300)
  },
)

test('a gzip cut short anywhere is an error, not a smaller graph', async () => {
  const member = (text) => gzipSync(text, { level: 0 })
  const [first, second] = [member('1 2\n2 3\n'), member('3 4\n')]
  const whole = Buffer.concat([first, second])
  expect((await read({ 'g.gz': whole })).graph).toBe('1>2 2>3 3>4')
  for (let length = 1; length < whole.length; length++) {
    // Between two members, what is left is a whole file.
    if (length === first.length) continue
    await expect(read({ 'g.gz': whole.subarray(0, length) }), `${length}`).rejects.toThrow(
      InputError,
    )
  }
})

test('a gzip with a changed byte fails its checksum', async () => {
  const packed = gzipSync('1 2\n2 3\n', { level: 0 })
  packed[packed.indexOf('2 3')] = '7'.charCodeAt(0)
  await expect(read({ 'g.gz': packed })).rejects.toThrow(/gzip data is cut short or damaged/)
})
