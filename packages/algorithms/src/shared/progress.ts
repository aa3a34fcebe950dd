/** How far a run is whose change must fall from about 1 to a tolerance, if it falls by a steady factor. */
export const shareOfFall = (change: number, tolerance: number) =>
  Math.log(change) / Math.log(Math.max(tolerance, Number.EPSILON))
