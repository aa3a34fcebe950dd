// The page's script. The build joins it with its libraries.

import { showDetails } from './details.js'
import { byId, make } from './dom.js'
import { modelOf } from './model.js'
import { offerSearch } from './search.js'
import { openStage, type Stage } from './stage.js'

const model = modelOf(JSON.parse(byId('data').textContent as string))
let stage: Stage | undefined

function choose(mark: number | undefined): void {
  const hadFocus = byId('details').contains(document.activeElement)
  showDetails(model, mark, goTo)
  stage?.highlight(mark)
  if (hadFocus && mark === undefined) byId('search').focus()
}

/** For a mark that was chosen from a list, and may be out of sight. */
function goTo(mark: number | undefined): void {
  choose(mark)
  if (mark === undefined) return
  stage?.moveTo(mark)
  byId('details').querySelector('h2')?.focus()
}

function showLive(isLive: boolean): void {
  for (const id of ['stage', 'zoom', 'help']) byId(id).hidden = !isLive
  byId('still').hidden = true
  if (isLive) return
  stage = undefined
  // With scripts on, a browser keeps what is meant for their absence as text.
  const still = new DOMParser().parseFromString(byId('still').textContent as string, 'text/html')
  const plot = still.querySelector('svg') as SVGElement
  for (const [mark, shape] of plot.querySelectorAll('.marks > *').entries())
    shape.addEventListener('click', () => choose(mark))
  const notice = make('p', 'This browser has no WebGL, so this is a still picture.')
  byId('still').before(Object.assign(notice, { className: 'notice' }), plot)
}

try {
  showLive(true)
  stage = openStage(model, choose)
} catch {
  showLive(false)
}
offerSearch(model, goTo)
document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape') choose(undefined)
  if (event.key !== '/' || event.target === byId('search')) return
  event.preventDefault()
  byId('search').focus()
})
