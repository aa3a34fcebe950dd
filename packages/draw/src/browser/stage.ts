// The graph on the screen, which sigma.js renders.

import { createNodeBorderProgram } from '@sigma/node-border'
import { NodeSquareProgram } from '@sigma/node-square'
import { DirectedGraph } from 'graphology'
import { Sigma } from 'sigma'
import { createEdgeArrowProgram } from 'sigma/rendering'
import { channelsOf, INK, mixed } from '../picture/colours.js'
import { anchorOf, baselineOf, bearingsOf, FONT, placeLabels } from '../picture/labels.js'
import { borderOf, PLOT, SQUARE_SHARE } from '../picture/picture.js'
import { showsArrows, strokesOf } from '../picture/strokes.js'
import { byId } from './dom.js'
import type { Model } from './model.js'

/** sigma fades lines and circles out at their rims, which makes them look smaller by this much. */
const FEATHER = 0.5
/** A white rim would leave nothing of a smaller circle. */
const SPECK_RADIUS = 3
const FADE = 0.85
const PAN_PIXELS = 80
/** A mark that was searched for is shown at least this large. */
const FOUND_PIXELS = 6

export interface Stage {
  /** Brings out a mark and its neighbours, or with none, shows all alike. */
  highlight(mark: number | undefined): void
  moveTo(mark: number): void
}

/** sigma blends colours as if their opacity were multiplied in. */
const translucent = (colour: string, opacity: number) =>
  `rgba(${channelsOf(colour).map((each) => Math.round(each * opacity))},${opacity})`

function graphOf({ marks, links, directed }: Model): DirectedGraph {
  const graph = new DirectedGraph()
  for (const [index, mark] of marks.entries())
    graph.addNode(index, {
      x: mark.x,
      y: -mark.y,
      size: mark.isSquare ? SQUARE_SHARE * mark.radius : mark.radius + FEATHER,
      color: mark.colour,
      type: mark.isSquare ? 'square' : 'circle',
      rim: mark.hasLoop ? INK : mark.radius > SPECK_RADIUS ? '#ffffff' : mark.colour,
      rimShare: borderOf(mark) / mark.radius,
    })
  const hasArrows = showsArrows(directed, links)
  const strokeOf = strokesOf(marks, links, hasArrows)
  const type = hasArrows ? 'arrow' : 'line'
  for (const [link, source] of links.sources.entries()) {
    const { colour, width, opacity } = strokeOf(link)
    const look = { type, size: width + FEATHER, color: translucent(colour, opacity) }
    graph.addEdgeWithKey(link, source, links.targets[link], look)
  }
  return graph
}

/** It throws if the browser has no WebGL. */
export function openStage(model: Model, choose: (mark: number | undefined) => void): Stage {
  const { marks, links, directed } = model
  const container = byId('stage')
  let chosen: number | undefined
  let hovered: number | undefined
  let near = new Set<number>()
  const isShown = (mark: number) => chosen === undefined || near.has(mark)
  const sigma = new Sigma(new DirectedGraph(), container, {
    allowInvalidContainer: true,
    enableCameraRotation: false,
    itemSizesReference: 'positions',
    minCameraRatio: 0.005,
    maxCameraRatio: 3,
    minEdgeThickness: 1,
    antiAliasingFeather: 0.7,
    stagePadding: 0,
    zIndex: true,
    renderLabels: false,
    defaultDrawNodeHover: () => {},
    nodeProgramClasses: {
      square: NodeSquareProgram,
      circle: createNodeBorderProgram({
        borders: [
          { size: { attribute: 'rimShare', defaultValue: 0 }, color: { attribute: 'rim' } },
          { size: { fill: true }, color: { attribute: 'color' } },
        ],
      }),
    },
    edgeProgramClasses: {
      arrow: createEdgeArrowProgram({ lengthToThicknessRatio: 5, widenessToThicknessRatio: 3.6 }),
    },
    nodeReducer: (key, look) =>
      isShown(Number(key))
        ? { ...look, zIndex: 1 }
        : { ...look, zIndex: 0, color: mixed(look.color, '#ffffff', FADE), rim: '#ffffff' },
    edgeReducer(key, look) {
      if (chosen === undefined) return look
      const ends = [links.sources[Number(key)], links.targets[Number(key)]]
      if (!ends.includes(chosen)) return { ...look, hidden: true }
      const color = translucent(INK, near.size > 50 ? 0.2 : 0.45)
      return { ...look, color, type: directed ? 'arrow' : 'line' }
    },
  })
  sigma.setCustomBBox({ x: [0, PLOT.width], y: [-PLOT.height, 0] })

  const bearings = bearingsOf(marks, links)
  const spotOf = (mark: number) => ({
    ...sigma.graphToViewport({ x: marks[mark].x, y: -marks[mark].y }),
    radius: sigma.scaleSize(marks[mark].radius),
    label: marks[mark].label,
    colour: marks[mark].colour,
    bearings: bearings[mark],
  })
  // sigma's own labels may overlap, so they are placed as in the still picture.
  sigma.on('afterRender', () => {
    const context = sigma.getCanvases().labels.getContext('2d') as CanvasRenderingContext2D
    const room = sigma.getDimensions()
    const first = chosen === undefined ? [] : [chosen]
    const spots = [...new Set([...first, ...model.order.filter(isShown)])]
      .map(spotOf)
      .filter(({ x, y }) => x >= 0 && y >= 0 && x <= room.width && y <= room.height)
    const widthOf = (text: string, fontSize: number) => {
      context.font = `${fontSize}px ${FONT}`
      return context.measureText(text).width
    }
    const labels = placeLabels(spots, room, widthOf)
    Object.assign(context, { lineJoin: 'round', lineWidth: 2, strokeStyle: INK })
    for (const mark of new Set([chosen, hovered])) {
      if (mark === undefined) continue
      const { x, y, radius } = spotOf(mark)
      context.beginPath()
      context.arc(x, y, radius + 2, 0, 2 * Math.PI)
      context.stroke()
    }
    Object.assign(context, { lineWidth: 3, strokeStyle: 'rgba(255,255,255,0.85)' })
    for (const label of labels) {
      context.font = `${label.fontSize}px ${FONT}`
      context.textAlign = label.anchor === 'middle' ? 'center' : label.anchor
      context.fillStyle = label.ink ?? INK
      if (!label.ink) context.strokeText(label.spot.label, anchorOf(label), baselineOf(label))
      context.fillText(label.spot.label, anchorOf(label), baselineOf(label))
    }
  })
  function hover(mark?: number): void {
    hovered = mark
    container.title = mark === undefined ? '' : marks[mark].label
    container.classList.toggle('over', mark !== undefined)
    sigma.scheduleRender()
  }
  sigma.on('enterNode', ({ node }) => hover(Number(node)))
  sigma.on('leaveNode', () => hover())
  sigma.on('clickNode', ({ node }) => choose(Number(node)))
  sigma.on('clickStage', () => choose(undefined))
  // Only now, so that it is rendered once.
  sigma.setGraph(graphOf(model))

  const camera = sigma.getCamera()
  const motion = { duration: matchMedia('(prefers-reduced-motion: reduce)').matches ? 1 : 200 }
  const pan = (right: number, down: number) => () => {
    const { width, height } = sigma.getDimensions()
    const centre = { x: width / 2 + right * PAN_PIXELS, y: height / 2 + down * PAN_PIXELS }
    camera.setState(sigma.viewportToFramedGraph(centre))
  }
  const buttons = {
    in: () => camera.animatedZoom(motion),
    out: () => camera.animatedUnzoom(motion),
    fit: () => camera.animatedReset(motion),
  }
  const keys: Record<string, () => unknown> = {
    ArrowLeft: pan(-1, 0),
    ArrowRight: pan(1, 0),
    ArrowUp: pan(0, -1),
    ArrowDown: pan(0, 1),
    '+': buttons.in,
    '=': buttons.in,
    '-': buttons.out,
    0: buttons.fit,
  }
  for (const [id, act] of Object.entries(buttons)) byId(id).addEventListener('click', act)
  container.addEventListener('pointerdown', () => container.focus({ preventScroll: true }))
  container.parentElement?.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return
    event.preventDefault()
    keys[event.key]()
  })

  return {
    highlight(mark) {
      chosen = mark
      const around =
        mark === undefined ? [] : [{ mark }, ...model.outgoing[mark], ...model.incoming[mark]]
      near = new Set(around.map((each) => each.mark))
      sigma.refresh()
    },
    moveTo(mark) {
      const { x, y, radius } = spotOf(mark)
      const { width, height } = sigma.getDimensions()
      // A mark grows with the root of the zoom.
      const ratio = camera.ratio * Math.min(1, radius / FOUND_PIXELS) ** 2
      if (ratio === camera.ratio && x > 0 && y > 0 && x < width && y < height) return
      camera.animate({ ...sigma.viewportToFramedGraph({ x, y }), ratio }, motion)
    },
  }
}
