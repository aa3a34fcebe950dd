// What a picture is made of. The writers and the page's script share this, so it needs nothing of Node.

/** The room for the graph, in the units of all positions and sizes. */
export const PLOT = { width: 960, height: 720 }

/** The shape that stands for a vertex, or for a community. */
export interface Mark {
  x: number
  y: number
  radius: number
  colour: string
  /** Short, and safe to show. */
  label: string
  /** It is on the right side of a bipartite graph. */
  isSquare?: boolean
  hasLoop?: boolean
}

/** Edges between marks, in the order of their ends. */
export interface Links {
  sources: Uint32Array
  targets: Uint32Array
  weights: Float64Array
}

/** What the page tells of a mark. */
export interface Details {
  /** One for each of the picture's `fields`. An empty one is missing. */
  values: Iterable<string>
  /** The ids and labels by which it is found. */
  names: string[]
}

export type LegendRow =
  | { kind: 'heading'; text: string }
  | { kind: 'swatch'; text: string; colour: string; count?: number; shape?: 'square' | 'ring' }
  | { kind: 'columns'; left: string; right: string }
  | { kind: 'ramp'; ticks: string[] }
  | { kind: 'sizes'; samples: { radius: number; text: string }[] }

export interface Picture {
  title: string
  /** Sentences that say what it shows, and what it leaves out. */
  notes: string[]
  marks: Mark[]
  links: Links
  directed: boolean
  /** What a link's weight is called, if links have any. */
  weightName?: string
  /** Some edges are left out. */
  isThinned: boolean
  legend: LegendRow[]
  fields: string[]
  /** These two read from the store when they are asked, since texts may be long. */
  titleOf(mark: number): string
  detailsOf(mark: number): Details
}

/** A picture as its page holds it. */
export interface PageData
  extends Pick<Picture, 'directed' | 'weightName' | 'isThinned' | 'fields'> {
  /** `to` and `weights` are those of the links that start at the mark. */
  marks: (Mark & Details & { title: string; to: number[]; weights?: number[] })[]
}

/** Half the side of a square, as a share of its mark's radius. */
export const SQUARE_SHARE = 0.8

/** The width of a circle's rim, which is dark if the vertex has a self-loop. */
export const borderOf = ({ radius, hasLoop }: Pick<Mark, 'radius' | 'hasLoop'>) =>
  hasLoop ? Math.min(2, radius / 3) : Math.min(1, radius / 7)
