import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { sharedArray, Team } from '@graphmill/runtime'
import { createReadQueue, File, ScratchFolder, servingReads } from '@graphmill/runtime/internal'
import { expect, onTestFinished, test } from 'vitest'

const TASK = { module: new URL('./tasks.mjs', import.meta.url).href, name: 'readAhead' }
const WORDS = 2 ** 16

async function readWith(threads, position) {
  const folder = new ScratchFolder()
  const path = join(folder.path, 'words')
  writeFileSync(
    path,
    Uint32Array.from({ length: 2 * WORDS }, (_, index) => index),
  )
  const file = File.open(path)
  const team = new Team({ threads })
  onTestFinished(async () => {
    await team.close()
    file.close()
    folder.remove()
  })
  const [queue, into] = [createReadQueue(1), sharedArray(Uint32Array, WORDS)]
  const input = {
    queue,
    into,
    path,
    descriptor: file.descriptor,
    position,
    waits: threads > 1 && position < 4 * WORDS,
  }
  const bytesAhead = await servingReads(queue, into.buffer, () => team.run(TASK, input))
  return { bytesAhead, ends: [into[0], into[WORDS - 1]] }
}

test('data arrives while its thread is busy', async () => {
  expect(await readWith(2, 40)).toEqual({ bytesAhead: 4 * WORDS, ends: [10, WORDS + 9] })
})

test('a thread that nobody can serve reads for itself', async () => {
  expect(await readWith(1, 40)).toEqual({ bytesAhead: 0, ends: [10, WORDS + 9] })
})

test('a short read is an error that names the file', async () => {
  await expect(readWith(2, 6 * WORDS)).rejects.toThrow(/words: it was cut short/)
})
