// Finding a mark by an id or a label.

import { byId, itemFor } from './dom.js'
import type { Model } from './model.js'

const MOST_MATCHES = 20
const ASIDE_LENGTH = 16

/** Without case and accents. */
const folded = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()

export function offerSearch({ marks, order }: Model, choose: (mark: number) => void): void {
  const input = byId<HTMLInputElement>('search')
  const [list, status] = [byId('matches'), byId('found')]
  let keys: string[][] | undefined

  /** The very name first, then whole names, their beginnings, and their other parts. */
  function matchesOf(query: string) {
    keys ??= marks.map(({ names }) => names.map(folded))
    const wanted = folded(query.trim())
    const tests = [
      (_: string, name: string) => name === query,
      (key: string) => key === wanted,
      (key: string) => key.startsWith(wanted),
      (key: string) => key.includes(wanted),
    ]
    const found = new Map<number, string>()
    for (const test of tests)
      for (const mark of order) {
        const name = marks[mark].names.find((each, i) => test((keys as string[][])[mark][i], each))
        if (name !== undefined && !found.has(mark)) found.set(mark, name)
      }
    return [...found]
  }

  function show(): void {
    const isAsked = input.value.trim() !== ''
    const matches = isAsked ? matchesOf(input.value) : []
    const items = matches.slice(0, MOST_MATCHES).map(([mark, name]) =>
      itemFor(marks[mark], name === marks[mark].title ? '' : name.slice(0, ASIDE_LENGTH), () => {
        input.value = ''
        show()
        choose(mark)
      }),
    )
    list.replaceChildren(...items)
    const count = matches.length.toLocaleString('en')
    status.textContent = isAsked ? `${count} ${matches.length === 1 ? 'match' : 'matches'}` : ''
  }

  input.addEventListener('input', show)
  byId('finder').addEventListener('keydown', (event) => {
    const stops = [input, ...list.querySelectorAll('button')]
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
    if (step) stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus()
    else if (event.key === 'Enter' && event.target === input) stops[1]?.click()
    else return
    event.preventDefault()
  })
  byId('finder').hidden = false
}
