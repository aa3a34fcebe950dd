import { FAINT_INK, INK } from '../picture/colours.js'
import { FONT } from '../picture/labels.js'

const RULE = '1px solid #d8dee4'

/** The page's style sheet. */
export const STYLE = `
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) 320px;
  font: 14px/1.4 ${FONT}; color: ${INK}; background: #fff; overflow-wrap: anywhere }
:focus-visible { outline: 2px solid #0969da; outline-offset: -2px }
header { padding: 16px 24px 4px }
h1 { margin: 0; font-size: 22px }
h2 { margin: 0; font-size: 17px; max-height: 7em; overflow: auto }
h2:focus-visible { outline: none }
h3 { margin: 14px 0 4px; font-size: 13px }
p { margin: 4px 0; color: ${FAINT_INK} }
main { grid-area: 2 / 1; position: relative; display: flex; flex-direction: column }
main svg { flex: 1; width: 100%; height: 100%; min-height: 0 }
noscript { display: contents }
.notice { margin: 8px 24px; padding: 8px 12px; border-radius: 6px; background: #fff8c5; color: ${INK} }
#stage { position: absolute; inset: 0; cursor: grab }
#stage.over { cursor: pointer }
#zoom { position: absolute; left: 16px; bottom: 16px; display: flex; gap: 4px }
button { font: inherit; color: inherit; background: none; border: 0; border-radius: 6px; cursor: pointer }
button:hover { background: #e7ebef }
#zoom button { min-width: 34px; height: 34px; padding: 0 10px; border: ${RULE}; background: #fff }
aside { grid-area: 1 / 2 / 3; padding: 16px 20px; border-left: ${RULE}; background: #f9fafb; overflow: auto }
aside > svg { display: block; margin: 14px 0; max-width: 100%; height: auto }
input { width: 100%; padding: 8px 10px; font: inherit; border: 1px solid #8c959f; border-radius: 6px }
ul { list-style: none; margin: 0 -6px; padding: 0; max-height: 260px; overflow: auto }
li button { display: flex; align-items: center; gap: 8px; width: 100%; padding: 4px 6px; text-align: left }
li bdi { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
li small { margin-left: auto; color: ${FAINT_INK}; white-space: nowrap }
.dot { flex: none; width: 12px; height: 12px; border-radius: 50% }
#details { margin-top: 14px; padding-bottom: 14px; border-bottom: ${RULE} }
#details > div { display: flex; align-items: center; gap: 8px }
#details > div button { margin-left: auto; padding: 0 8px; font-size: 20px }
dl { display: grid; grid-template-columns: fit-content(50%) minmax(0, 1fr); gap: 3px 12px; margin: 8px 0; font-size: 13px }
dt { color: ${FAINT_INK} }
dd { margin: 0; max-height: 10em; overflow: auto }
#help, #found { font-size: 12px }
@media (max-width: 720px) {
  body { display: block; height: auto }
  header { padding: 12px 16px 0 }
  h1 { font-size: 18px }
  main { height: min(90vw, 70vh) }
  #zoom { left: 8px; bottom: 8px }
  aside { border-left: 0; border-top: ${RULE} }
  input { font-size: 16px }
}
`
