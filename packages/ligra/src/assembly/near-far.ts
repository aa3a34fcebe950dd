// @ts-nocheck
/// <reference path="./numbers.d.ts" />
// The search of ../kernels/closeness/by-weights.ts.

import { setWord, word } from './arrays'

const IDLE: u8 = 0
const NEAR: u8 = 1
const FAR: u8 = 2

// Where the search keeps its own numbers.
const STRIDE = 0
const FAR_COUNT = 8
const REACHED_COUNT = 16

/** `lists` has the addresses of each list's offsets, targets and weights. */
function advanceWith<Weight>(
  own: u32,
  lists: u32,
  listCount: u32,
  distances: u32,
  states: u32,
  near: u32,
  far: u32,
  reached: u32,
  vertices: u32,
  budget: i32,
): void {
  let stride = load<f64>(own, STRIDE)
  let farCount = <u32>load<f64>(own, FAR_COUNT)
  let reachedCount = <u32>load<f64>(own, REACHED_COUNT)
  for (let left = budget; farCount > 0 && left > 0; ) {
    let least = Infinity
    let piled: u32 = 0
    for (let i: u32 = 0; i < farCount; i++) {
      const vertex = word(far, i)
      setWord(far, piled, vertex)
      piled += <u32>(load<u8>(states + vertex) === FAR)
    }
    for (let i: u32 = 0; i < piled; i++) least = min(least, load<f64>(distances + 8 * word(far, i)))
    const threshold = least + stride
    let tail: u32 = 0
    farCount = 0
    for (let i: u32 = 0; i < piled; i++) {
      const vertex = word(far, i)
      const isFar = <u32>(load<f64>(distances + 8 * vertex) > threshold)
      setWord(far, farCount, vertex)
      setWord(near, tail, vertex)
      store<u8>(states + vertex, NEAR + <u8>isFar)
      farCount += isFar
      tail += 1 - isFar
    }

    let visits: u32 = 0
    let repeats: u32 = 0
    for (let head: u32 = 0; head !== tail; visits++) {
      const vertex = word(near, head)
      const base = load<f64>(distances + 8 * vertex)
      head = select<u32>(0, head + 1, head === vertices)
      store<u8>(states + vertex, IDLE)
      for (let list = lists; list < lists + 12 * listCount; list += 12) {
        const targets = word(list, 1)
        const weights = word(list, 2)
        const end = word(word(list, 0), vertex + 1)
        for (let edge = word(word(list, 0), vertex); edge < end; edge++) {
          const other = word(targets, edge)
          const distance = base + <f64>load<Weight>(weights + sizeof<Weight>() * edge)
          const before = load<f64>(distances + 8 * other)
          if (!(distance < before)) continue
          store<f64>(distances + 8 * other, distance)
          const isNew = <u32>(before === Infinity)
          const isFar = <u32>(distance > threshold)
          const joinsNear = (1 - isFar) & <u32>(load<u8>(states + other) !== NEAR)
          store<u8>(states + other, NEAR + <u8>isFar)
          setWord(reached, reachedCount, other)
          setWord(far, farCount, other)
          setWord(near, tail, other)
          reachedCount += isNew
          farCount += isNew & isFar
          tail = select<u32>(0, tail + joinsNear, tail + joinsNear > vertices)
          repeats += joinsNear & <u32>(before <= threshold)
        }
      }
    }
    if (repeats > visits / 8) stride /= 2
    else if (visits < farCount) stride *= 1.25
    left -= visits + piled
  }
  store<f64>(own, stride, STRIDE)
  store<f64>(own, farCount, FAR_COUNT)
  store<f64>(own, reachedCount, REACHED_COUNT)
}

/** Moves the threshold again and again, until no vertex is left or so many have been looked at. */
export function advanceNearFar(
  own: u32,
  lists: u32,
  count: u32,
  bytes: u32,
  distances: u32,
  states: u32,
  near: u32,
  far: u32,
  reached: u32,
  vertices: u32,
  budget: i32,
): void {
  if (bytes === 1)
    advanceWith<u8>(own, lists, count, distances, states, near, far, reached, vertices, budget)
  else if (bytes === 2)
    advanceWith<u16>(own, lists, count, distances, states, near, far, reached, vertices, budget)
  else if (bytes === 4)
    advanceWith<f32>(own, lists, count, distances, states, near, far, reached, vertices, budget)
  else advanceWith<f64>(own, lists, count, distances, states, near, far, reached, vertices, budget)
}
