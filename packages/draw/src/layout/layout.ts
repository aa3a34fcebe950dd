// Where each mark goes. It depends on the graph and the seed alone.

import type { Pace } from '../pace.js'
import { PLOT } from '../picture/picture.js'
import { arrange, type Shape } from './arrange.js'
import { componentsOf, type Disc } from './component.js'
import { type Forces, forceAtlas, roundsFor } from './force-atlas.js'
import { MOST_SWEEPS, separate } from './separate.js'

const PHASE = 'laying out'
/** Room for the labels of the outermost marks. */
const MARGIN = { x: 50, y: 30 }
/** The marks of a tiny graph stay this near each other. */
const ROOM_PER_MARK = 150
const STEPS_PER_MARK = 16

export async function layOut(radii: number[], forces: Forces, pace: Pace): Promise<Disc[]> {
  const discs = radii.map((radius) => ({ x: 0, y: 0, radius }))
  if (discs.length === 0) return discs
  const components = componentsOf(discs.length, forces.links)
  const total = components.reduce(
    (sum, each) => sum + roundsFor(each) * each.marks.length,
    MOST_SWEEPS * discs.length,
  )
  let done = 0
  async function run<Value>(rounds: Generator<void, Value>, marks: number): Promise<Value> {
    for (let round = rounds.next(); ; round = rounds.next()) {
      if (round.done) return round.value
      done += marks
      if (pace.isDue(STEPS_PER_MARK * marks)) await pace.pause(PHASE, done, total)
    }
  }
  const shapes: Shape[] = []
  for (const component of components)
    shapes.push({
      discs: component.marks.map((mark) => discs[mark]),
      points: await run(forceAtlas(component, forces), component.marks.length),
    })
  const share = Math.min(1, (ROOM_PER_MARK * Math.sqrt(discs.length)) / PLOT.height)
  arrange(shapes, {
    width: share * (PLOT.width - 2 * MARGIN.x),
    height: share * (PLOT.height - 2 * MARGIN.y),
  })
  const gap = Math.min(22, 1500 / discs.length + 20 / Math.sqrt(discs.length))
  const room = { width: PLOT.width - MARGIN.x, height: PLOT.height - MARGIN.y }
  await run(separate(discs, gap, room), discs.length)
  const rounded = (value: number) => Math.round(10 * value) / 10
  return discs.map(({ x, y, radius }) => ({
    x: rounded(x + PLOT.width / 2),
    y: rounded(y + PLOT.height / 2),
    radius,
  }))
}
