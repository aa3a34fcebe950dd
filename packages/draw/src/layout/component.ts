// The connected pieces of a picture, which are laid out one by one.

import type { Links } from '../picture/picture.js'

export interface Point {
  x: number
  y: number
}

export interface Disc extends Point {
  radius: number
}

export interface Component {
  marks: number[]
  links: number[]
}

/** In the order of their first marks. */
export function componentsOf(marks: number, { sources, targets }: Links): Component[] {
  const parents = Uint32Array.from({ length: marks }, (_, mark) => mark)
  function rootOf(mark: number): number {
    let root = mark
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]]
    return root
  }
  for (const [link, source] of sources.entries()) parents[rootOf(source)] = rootOf(targets[link])
  const components = new Map<number, Component>()
  for (let mark = 0; mark < marks; mark++) {
    const component = components.get(rootOf(mark)) ?? { marks: [], links: [] }
    component.marks.push(mark)
    components.set(rootOf(mark), component)
  }
  for (const [link, source] of sources.entries()) components.get(rootOf(source))?.links.push(link)
  return [...components.values()]
}

export function boundsOf(points: (Point & { radius?: number })[]) {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity]
  for (const { x, y, radius = 0 } of points) {
    left = Math.min(left, x - radius)
    right = Math.max(right, x + radius)
    top = Math.min(top, y - radius)
    bottom = Math.max(bottom, y + radius)
  }
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top }
}
