// How other programs write a value that is not there.

/** No id is spelled like these: databases' dumps and spreadsheets' errors. */
export const SURE_MARKS = [
  '\\N',
  '#N/A',
  '#DIV/0!',
  '#REF!',
  '#VALUE!',
  '#NAME?',
  '#NUM!',
  '#NULL!',
  '<NA>',
]
/** These are names too: `NA` is Namibia. */
export const LIKELY_MARKS = ['NA', 'N/A', 'n/a', 'NaN', 'nan', 'NULL', 'null', 'None']

const MARKS = new Set([...SURE_MARKS, ...LIKELY_MARKS])

export const isMissingMark = (text: string) => MARKS.has(text)
