/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// The page's elements. Users' text enters them only as text nodes.

import type { Model } from './model.js'

export const byId = <Element = HTMLElement>(id: string) => document.getElementById(id) as Element

export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name)
  element.append(...children)
  return element
}

export function dot(colour: string): HTMLElement {
  const element = Object.assign(make('span'), { className: 'dot' })
  element.style.background = colour
  return element
}

/** An item of a list that leads to a mark. */
export function itemFor({ colour, title }: Model['marks'][0], aside: string, choose: () => void) {
  const button = make('button', dot(colour), make('bdi', title), make('small', aside))
  button.addEventListener('click', choose)
  return make('li', button)
}
