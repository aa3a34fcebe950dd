// What is known of the chosen mark, and its neighbours.

import { byId, dot, itemFor, make } from './dom.js'
import type { Model, Neighbour } from './model.js'

const FIRST_NEIGHBOURS = 50

const spelled = (weight: number) =>
  Number.isSafeInteger(weight) ? weight.toLocaleString('en') : Number(weight.toPrecision(6))

export function showDetails(
  { marks, fields, directed, weightName, isThinned, outgoing, incoming }: Model,
  chosen: number | undefined,
  choose: (mark: number | undefined) => void,
): void {
  const panel = byId('details')
  panel.hidden = chosen === undefined
  if (chosen === undefined) {
    panel.replaceChildren()
    return
  }
  const { title, colour, values, hasLoop } = marks[chosen]

  function listOf(name: string, neighbours: Neighbour[]): HTMLElement[] {
    if (neighbours.length === 0) return []
    const sorted = [...neighbours].sort(
      (a, b) => (b.weight ?? 0) - (a.weight ?? 0) || marks[b.mark].radius - marks[a.mark].radius,
    )
    const itemOf = ({ mark, weight }: Neighbour) => {
      const aside = weight === undefined ? '' : `${weightName}: ${spelled(weight)}`
      return itemFor(marks[mark], aside, () => choose(mark))
    }
    const list = make('ul', ...sorted.slice(0, FIRST_NEIGHBOURS).map(itemOf))
    if (sorted.length > FIRST_NEIGHBOURS) {
      const more = make('button', 'Show all')
      more.addEventListener('click', () => {
        more.parentElement?.remove()
        for (const each of sorted.slice(FIRST_NEIGHBOURS)) list.append(itemOf(each))
        list.children[FIRST_NEIGHBOURS].querySelector('button')?.focus()
      })
      list.append(make('li', more))
    }
    const count = `${neighbours.length.toLocaleString('en')}${isThinned ? ' drawn' : ''}`
    return [make('h3', `${name} (${count})`), list]
  }

  const close = Object.assign(make('button', '×'), { ariaLabel: 'Close the details' })
  close.addEventListener('click', () => choose(undefined))
  const heading = Object.assign(make('h2', make('bdi', title)), { tabIndex: -1 })
  const rows = [...values].flatMap((value, i) =>
    value === '' ? [] : [make('dt', make('bdi', fields[i])), make('dd', make('bdi', value))],
  )
  panel.replaceChildren(
    make('div', dot(colour), heading, close),
    make('dl', ...rows),
    ...(hasLoop ? [make('p', 'It has an edge to itself.')] : []),
    ...(directed
      ? [...listOf('Edges to', outgoing[chosen]), ...listOf('Edges from', incoming[chosen])]
      : listOf('Neighbours', [...outgoing[chosen], ...incoming[chosen]])),
  )
}
