import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { basename, join } from 'node:path'
import { importGraph, updateStore, verifyStore } from '@graphmill/graph-io'
import { StoreError } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { layoutPath } from '@graphmill/shard-format/internal'
import { expect, test } from 'vitest'
import { answerOf, ENGINES, newFolder, teams } from '../engines.js'
import { workplace } from '../support.js'

const [team] = teams
const JOB = ['sssp', { source: 'a', direction: 'both' }]
const DISTANCES = { a: 0, b: 1, c: 3, d: 3.5, aa: 4.5 }

function slicesIn(path) {
  const store = Store.open(path)
  store.close()
  return layoutPath(store, 'graphslice-workers1.base')
}

/** With every kind of file. */
async function fullStore() {
  const folder = newFolder()
  const path = join(folder, 'store')
  writeFileSync(join(folder, 'g.txt'), 'a b 1\nc b 2\nc d 4\n')
  writeFileSync(join(folder, 'v.csv'), 'id,name,age\na,Ann,30\nb,Bo,\nc,,5\nd,Di,6\n')
  await importGraph(join(folder, 'g.txt'), path, {
    team,
    order: 'degree',
    vertices: join(folder, 'v.csv'),
  })
  await updateStore(path, {
    add: [
      ['c', 'd', 0.5],
      ['aa', 'd', 1],
    ],
    team,
  })
  for (const engine of Object.keys(ENGINES))
    await answerOf(engine, path, JOB, { slices: slicesIn(path) })
  return path
}

const original = await fullStore()
const files = readdirSync(original, { recursive: true }).filter((name) =>
  statSync(join(original, name)).isFile(),
)
const random = new Random(1)
const flipped = (bytes, at) =>
  bytes.map((byte, i) => (i === at ? byte ^ (1 << random.below(8)) : byte))
const DAMAGES = {
  'first bit': (bytes) => flipped(bytes, 0),
  'any bit': (bytes) => flipped(bytes, random.below(bytes.length)),
  'last bit': (bytes) => flipped(bytes, bytes.length - 1),
  truncation: (bytes) => bytes.subarray(0, random.below(bytes.length)),
  deletion: () => undefined,
}

function damagedCopy(file, damage) {
  const path = join(newFolder(), 'store')
  cpSync(original, path, { recursive: true })
  const bytes = damage(readFileSync(join(path, file)))
  if (bytes) writeFileSync(join(path, file), bytes)
  else rmSync(join(path, file))
  return path
}

test('the store has every kind of file', () => expect(files).toHaveLength(18))

test.each(files.map((file) => [basename(file), file]))(
  'damage to %s gives no wrong answer',
  async (name, file) => {
    const isDerived = file.includes('layouts')
    for (const [kind, damage] of Object.entries(DAMAGES)) {
      const path = damagedCopy(file, damage)
      const slices = isDerived ? slicesIn(path) : undefined
      for (const engine of Object.keys(ENGINES)) {
        const outcome = await answerOf(engine, path, JOB, { slices }).catch((error) => error)
        if (outcome instanceof Error && !isDerived) expect(outcome.message, kind).toContain(name)
        else expect(outcome.values ?? outcome, `${kind} on ${engine}`).toEqual(DISTANCES)
      }
      const checked = verifyStore(damagedCopy(file, damage), { team })
      if (!isDerived) await expect(checked, kind).rejects.toThrow(name)
      else
        expect((await checked).damagedLayouts.map((each) => basename(each))).toEqual(
          kind === 'deletion' ? [] : [name],
        )
    }
  },
)

test.each(['attributes.values', 'attributes.text'])(
  'damage to %s reaches no table',
  async (name) => {
    const file = files.find((each) => each.endsWith(name))
    const { run, list } = workplace()
    const path = damagedCopy(file, DAMAGES['any bit'])
    expect(
      await run(['run', 'wcc', path, '--with', 'name,age', '--output', 'r.csv']),
    ).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`${name} is damaged`),
    })
    expect(list()).toEqual([])
  },
)

test('check fails for a damaged layout once, and for damaged edges for good', async () => {
  const { run } = workplace()
  const check = (path) => run(['check', path])
  const derived = damagedCopy(
    files.find((file) => file.includes('psw-')),
    DAMAGES['any bit'],
  )
  expect(await check(derived)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/graph is sound.*psw-both/),
  })
  expect(await check(derived)).toMatchObject({ code: 0, stdout: expect.stringMatching(/is sound/) })
  const broken = damagedCopy(
    files.find((file) => file.endsWith('in.weights')),
    DAMAGES['first bit'],
  )
  expect(await check(broken)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/in.weights is damaged/),
  })
})

test('links in a store lead no write out of it', async () => {
  const outside = newFolder()
  const kept = Array.from({ length: 6 }, (_, i) => `psw-${i}.v1`)
  for (const name of kept) writeFileSync(join(outside, name), 'mine')
  const layout = files.find((file) => file.includes('psw-'))
  for (const [link, target] of [
    [layout, join(outside, kept[0])],
    [join(layout, '..'), outside],
  ]) {
    const path = damagedCopy(layout, DAMAGES.deletion)
    rmSync(join(path, link), { recursive: true, force: true })
    symlinkSync(target, join(path, link))
    expect((await answerOf('psw', path, JOB)).values).toEqual(DISTANCES)
    await verifyStore(path, { team })
    await updateStore(path, { merge: true, team })
    expect(readdirSync(outside).map((name) => readFileSync(join(outside, name), 'utf8'))).toEqual(
      kept.map(() => 'mine'),
    )
  }
})

test('a file that is a folder is damage too', async () => {
  const file = files.find((each) => each.endsWith('out.targets'))
  const path = damagedCopy(file, DAMAGES.deletion)
  mkdirSync(join(path, file))
  expect(() => Store.open(path)).toThrow(StoreError)
})
