// Pushes discs apart until none lies on another.

import type { Disc } from './component.js'

export const MOST_SWEEPS = 120
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))
const SLACK = 0.1

/** Keeps a gap between discs, and keeps them within a room around the origin. Yields after each sweep. */
export function* separate(
  discs: Disc[],
  gap: number,
  room: { width: number; height: number },
): Generator<void> {
  const within = (value: number, reach: number) => Math.max(-reach, Math.min(reach, value))
  const order = [...discs]
  for (let [sweep, hasMoved] = [0, true]; hasMoved && sweep < MOST_SWEEPS; sweep++) {
    hasMoved = false
    order.sort((a, b) => a.x - a.radius - (b.x - b.radius))
    for (let i = 0; i < order.length; i++) {
      const a = order[i]
      const end = a.x + a.radius + gap
      for (let j = i + 1; j < order.length && order[j].x - order[j].radius < end; j++)
        hasMoved = pushApart(a, order[j], gap, j) || hasMoved
    }
    for (const disc of discs) {
      disc.x = within(disc.x, room.width / 2 - disc.radius)
      disc.y = within(disc.y, room.height / 2 - disc.radius)
    }
    yield
  }
}

/** The smaller gives way more. `turn` chooses a direction for two that have the same centre. */
function pushApart(a: Disc, b: Disc, gap: number, turn: number): boolean {
  const wanted = a.radius + b.radius + gap
  const dy = b.y - a.y
  if (Math.abs(dy) >= wanted) return false
  const dx = b.x - a.x
  const distance = Math.sqrt(dx * dx + dy * dy)
  const lack = wanted - distance
  if (lack < SLACK * gap) return false
  const x = lack * (distance > 0 ? dx / distance : Math.cos(turn * GOLDEN_ANGLE))
  const y = lack * (distance > 0 ? dy / distance : Math.sin(turn * GOLDEN_ANGLE))
  const share = b.radius ** 2 / (a.radius ** 2 + b.radius ** 2)
  a.x -= share * x
  a.y -= share * y
  b.x += (1 - share) * x
  b.y += (1 - share) * y
  return true
}
