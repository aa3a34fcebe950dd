import { mkdirSync, statfsSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { lackOfSpace, requireSpace } from '@graphmill/engine/internal'
import { importGraph } from '@graphmill/graph-io'
import { Team } from '@graphmill/runtime'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { expect, onTestFinished, test } from 'vitest'

test('a job needs room for its scratch, and for a layout that the store lacks', async () => {
  const folder = new ScratchFolder()
  onTestFinished(() => folder.remove())
  const at = (name) => join(folder.path, name)
  writeFileSync(at('g.txt'), '1 2\n')
  await importGraph(at('g.txt'), at('store'), { team: new Team({ threads: 1 }), durable: false })
  const store = Store.open(at('store'))
  onTestFinished(() => store.close())
  const { bavail, bsize } = statfsSync(folder.path)
  const most = Math.floor(0.7 * bavail * bsize)
  const estimate = { memoryBytes: 0, scratchBytes: most, layout: { name: 'psw-x', bytes: most } }

  expect(lackOfSpace(store, estimate, at('not/yet'))).toMatchObject({ neededBytes: 2 * most })
  expect(() => requireSpace('wcc', store, estimate, at('not/yet'))).toThrow(
    /^wcc needs up to .* of disk space in .*not.yet, which has .* free.*--scratch/,
  )
  const layouts = join(dirname(store.handle.files['out.targets'].path), 'layouts')
  mkdirSync(layouts)
  writeFileSync(join(layouts, 'psw-x.v1'), '')
  expect(lackOfSpace(store, estimate, at('not/yet'))).toBeUndefined()
})
