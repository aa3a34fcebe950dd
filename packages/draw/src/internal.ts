// For the command, which is released together with this. None of it is promised to users.

import type { drawPicture as draw } from './job/draw.js'

export {
  PICTURE_DEFAULTS,
  PICTURE_FORMATS,
  type PictureOptions,
  settingsOf,
} from './job/options.js'

/** Loaded when it is called, since the command's help needs only the options. */
export const drawPicture: typeof draw = async (...given) =>
  (await import('./job/draw.js')).drawPicture(...given)
