import { Spinner } from '@graphmill/runtime/internal'
import { afterEach, expect, test } from 'vitest'

const { load } = Atomics
afterEach(() => {
  Atomics.load = load
})

/** Of so many waits for a thread that arrives after `delay` spins: the spins made, and the waits that had to sleep. */
function wait(spinner, waits, delay) {
  let [spins, sleeps] = [0, 0]
  for (let turn = 0; turn < waits; turn++) {
    const start = spins
    Atomics.load = () => Number(++spins - start > delay)
    if (!spinner.seesChange(new Int32Array(1), 0, 0)) sleeps++
  }
  return { spins, sleeps }
}

test('a thread stops spinning while the other keeps missing its core, and starts again after', () => {
  const spinner = new Spinner()
  expect(wait(spinner, 100, 5000).sleeps).toBe(0)
  const fruitless = wait(new Spinner(), 1, Infinity).spins
  expect(wait(spinner, 2000, Infinity).spins).toBeLessThan((2000 * fruitless) / 50)
  wait(spinner, 1000, 5000)
  expect(wait(spinner, 100, 5000).sleeps).toBe(0)
})

test('a rare long wait does not stop the spinning', () => {
  const spinner = new Spinner()
  for (let round = 0; round < 20; round++) {
    wait(spinner, 1, Infinity)
    expect(wait(spinner, 10, 5000).sleeps).toBe(0)
  }
})
