import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import {
  CancelledError,
  InputError,
  ProgramError,
  sharedArray,
  Team,
  UsageError,
} from '@graphmill/runtime'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { afterAll, describe, expect, test } from 'vitest'

const module = new URL('./tasks.mjs', import.meta.url).href
const task = (name) => ({ module, name })

describe.each([1, 2, 3, 8])('a team of %i', (threads) => {
  const team = new Team({ threads })
  afterAll(() => team.close())
  const stillWorks = async () => expect(await team.run(task('lockstep'), 3)).toBe(0)

  test('keeps its threads between runs, and has no worker when it is one', async () => {
    const first = await team.run(task('identify'))
    expect(new Set(first).size).toBe(threads)
    expect(first.includes(0)).toBe(threads === 1)
    await team.reclaimMemory()
    expect((await team.run(task('identify'))).sort()).toEqual(first.sort())
  })

  test('publishes writes at each barrier', async () => {
    expect(await team.run(task('lockstep'), 3000)).toBe(0)
  })

  test('gives every thread the same reductions', async () => {
    const sum = (threads * (threads + 1)) / 2
    const all = Array.from({ length: threads }, (_, index) => index + 1)
    const expected = {
      sum,
      min: 1,
      max: threads,
      all,
      lanes: [threads, sum - threads, threads / 2],
    }
    expect(await team.run(task('reduce'))).toEqual(all.map(() => expected))
  })

  test('covers a range exactly once per pass', async () => {
    const visits = sharedArray(Uint8Array, 10_007)
    await team.run(task('countVisits'), { visits, grain: 13 })
    expect(new Set(visits)).toEqual(new Set([3]))
  })

  test('lets overlapping runs take turns', async () => {
    const runs = [1, 2, 3].map(() => team.run(task('lockstep'), 50))
    expect(await Promise.all(runs)).toEqual([0, 0, 0])
  })

  test('ends with the error of the thread that threw', async () => {
    const typed = await team.run(task('misbehave'), 'typed').catch((error) => error)
    expect(typed).toBeInstanceOf(InputError)
    expect(typed.message).toBe('line 3 is bad')
    const plain = await team.run(task('misbehave'), 'plain').catch((error) => error)
    expect(plain).toMatchObject({ name: 'TypeError', message: 'oops' })
    expect(plain.stack).toContain('tasks.mjs')
    await stillWorks()
  })

  test('reports progress and obeys a signal', async () => {
    const controller = new AbortController()
    const seen = []
    const onProgress = (progress) => {
      seen.push(progress)
      controller.abort()
    }
    const run = team.run(task('forever'), true, { signal: controller.signal, onProgress })
    await expect(run).rejects.toBeInstanceOf(CancelledError)
    expect(seen).toEqual([{ phase: 'looping', done: 1, total: 2 }])
    await stillWorks()
  })

  test('fails the run when the progress callback throws', async () => {
    const onProgress = () => {
      throw new Error('listener')
    }
    await expect(team.run(task('forever'), true, { onProgress })).rejects.toThrow('listener')
  })

  if (threads === 1) return

  test('gives the other chunks away while one thread is busy', async () => {
    expect(await team.run(task('outlastHeavyChunk'), 500)).toBe(500)
  })

  test.each([
    ['exit', /died/],
    ['return', /same collective calls/],
  ])('does not hang when a thread leaves by %s', async (how, message) => {
    const error = await team.run(task('misbehave'), how).catch((error) => error)
    expect(error).toBeInstanceOf(ProgramError)
    expect(error.message).toMatch(message)
    await stillWorks()
  })

  test('cancels threads that never look at the signal', async () => {
    const controller = new AbortController()
    const control = { signal: controller.signal, onProgress: () => controller.abort() }
    await expect(team.run(task('forever'), false, control)).rejects.toBeInstanceOf(CancelledError)
    await stillWorks()
  })
})

test('a view beyond 4 GiB crosses threads whole', async () => {
  const team = new Team({ threads: 2 })
  const array = sharedArray(Uint32Array, 2 ** 30 + 5)
  const echo = await team.run(task('lengthOf'), array)
  expect([echo.length, echo.array.length]).toEqual([array.length, array.length])
  await team.close()
})

test('a closed team and a senseless size are refused', async () => {
  const team = new Team({ threads: 2 })
  await team.close()
  await expect(team.run(task('identify'))).rejects.toBeInstanceOf(UsageError)
  expect(() => new Team({ threads: 0 })).toThrow(UsageError)
})

test('a process that forgets to close its team still exits', () => {
  const script = `import { Team } from '@graphmill/runtime'
    console.log(await new Team({ threads: 2 }).run(${JSON.stringify(task('lockstep'))}, 5))`
  const options = { cwd: import.meta.dirname, encoding: 'utf8', timeout: 60_000 }
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], options)).toBe('0\n')
})

test('the half-written files of threads that are killed go with them', async () => {
  const [team, folder, controller] = [
    new Team({ threads: 2 }),
    new ScratchFolder(),
    new AbortController(),
  ]
  const counts = []
  const onProgress = () => {
    counts.push(readdirSync(folder.path).length)
    controller.abort()
  }
  const control = { signal: controller.signal, onProgress }
  const run = team.run({ module, name: 'writeForEver' }, `${folder.path}/out`, control)
  await expect(run).rejects.toThrow(CancelledError)
  expect([...counts, readdirSync(folder.path).length]).toEqual([2, 0])
  folder.remove()
})
