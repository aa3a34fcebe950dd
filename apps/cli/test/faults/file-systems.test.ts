// What network and FUSE file systems do otherwise than a local disk.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { updateStore, verifyStore } from '@graphmill/graph-io'
import { InputError } from '@graphmill/runtime'
import { expect, test } from 'vitest'
import { newFolder, teams } from '../engines.js'
import { failingFolderSync, staleHandle, withFault } from './faulty-files.mjs'
import { FILES, importing, SCENARIOS, searching } from './scenarios.mjs'

async function folderFor({ before, first }) {
  const folder = newFolder()
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text)
  if (before) await importing('g.txt')(folder)
  await first?.(folder)
  return folder
}

const WRITERS = ['import', 'update', 'merge', 'vpart layout and checkpoints']

test.each(WRITERS)(
  '%s works where folders cannot be synced, but not on a failing disk',
  async (name) => {
    const { work, after } = SCENARIOS[name]
    for (const code of ['EINVAL', 'ENOTSUP', 'EPERM', 'EIO']) {
      const folder = await folderFor(SCENARIOS[name])
      const { wasStruck, error } = await withFault(folder, failingFolderSync(code), 1, () =>
        work(folder),
      )
      expect(wasStruck).toBe(true)
      if (code === 'EIO') expect(error.message).toContain('the disk reports an error')
      else expect([error, await searching('ligra')(folder)]).toEqual([undefined, after])
    }
  },
)

const READERS = {
  ...Object.fromEntries(
    ['ligra', 'vpart', 'psw', 'bishard', 'graphslice'].map((name) => [name, searching(name)]),
  ),
  check: (folder) => verifyStore(join(folder, 'store'), { team: teams[0] }),
}

test.each(Object.keys(READERS))('%s names the cause when a file goes stale', async (name) => {
  const folder = await folderFor({ before: true })
  await updateStore(join(folder, 'store'), { add: [[4, 5]], team: teams[0] })
  await READERS[name](folder)
  for (let k = 1; ; k += process.env.GRAPHMILL_TEST_THOROUGH ? 1 : 3) {
    const fault = staleHandle(k % 2 ? 'ESTALE' : 'ENOENT')
    const { wasStruck, error } = await withFault(folder, fault, k, () => READERS[name](folder))
    if (!wasStruck) return expect(k).toBeGreaterThan(10)
    expect(error, `at read ${k}`).toBeInstanceOf(InputError)
    expect(error.message).toMatch(
      /^Cannot read .*: it was removed or replaced on another host.*NFS/,
    )
  }
})
