import { roundForecaster, withTimeLeft } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'

test('the time left follows the pace of the phase at hand', () => {
  let [now, left] = [0, undefined]
  const report = withTimeLeft(
    ({ secondsLeft }) => (left = secondsLeft),
    () => now,
  )
  const at = (seconds, phase, done, total) => {
    now = seconds
    report({ phase, done, total })
    return left
  }
  expect(at(5, 'reading', 10, 100)).toBeUndefined()
  expect(at(5.1, 'reading', 11, 100)).toBeUndefined()
  expect(at(7, 'reading', 20, 100)).toBe(16)
  expect(at(8, 'reading', 0, 50)).toBeUndefined()
  expect(at(9, 'reading', 25, 50)).toBe(1)
  expect(at(10, 'searching', 30)).toBeUndefined()
  expect(at(20, 'searching', 60)).toBeUndefined()
})

test('rounds whose change halves are forecast to end where it meets the tolerance', () => {
  const forecasts = (tolerance, limit) => {
    const forecast = roundForecaster(tolerance, limit)
    return [Infinity, 1 / 2, 1 / 4, 1 / 8].map((change, rounds) => forecast(rounds, change))
  }
  expect(forecasts(1e-3)).toEqual([undefined, undefined, 10, 10])
  expect(forecasts(1e-3, 6).at(-1)).toBe(6)
  expect(forecasts(0).at(-1)).toBeUndefined()
})
