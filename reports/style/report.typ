// The PDF's look: a Pandoc template for Typst. filters/typst.lua calls the report-… functions.
// The fonts are those built into Typst, so the pages are the same on every machine.

#let navy = rgb("17405c")
#let grey = rgb("555f66")
#let tint = rgb("eef3f7")

// Lets a hash or a path break between any two letters, and adds nothing to the text that a reader copies.
#let break-anywhere(word) = word.text.clusters().join(box())

#let report-long-word(body) = {
  show regex("\\S{2,}"): break-anywhere
  body
}

// A picture that is taller than the page is scaled down to fit.
#let report-figure(picture, caption) = block(breakable: false, width: 100%, above: 1.4em, below: 1.6em, {
  layout(space => {
    let height = measure(picture, width: space.width).height
    let factor = calc.min(1, 215mm / height)
    align(center, scale(factor * 100%, reflow: true, block(width: space.width, picture)))
  })
  block(above: 0.7em, text(size: 9.5pt, caption))
})

#let report-table(long: false, split-rows: false, scale: 1, headed: true, caption, body) = block(
  breakable: long, width: 100%, above: 1.5em, below: 1.6em, {
    block(sticky: true, below: 0.7em, text(size: 9.5pt, caption))
    set text(size: 9.3pt * scale, number-width: "tabular", hyphenate: false)
    set par(justify: false, leading: 0.5em)
    set table(
      inset: (x: 4pt * scale, y: 4.2pt),
      fill: (_, row) => if headed and row == 0 { tint },
      stroke: (_, row) => (top: if row == 0 { 0.8pt + navy } else { 0.3pt + rgb("d5dbdf") }, bottom: 0.8pt + navy),
    )
    set table.hline(stroke: 0.4pt + navy)
    set table.cell(breakable: split-rows)
    show table.cell.where(y: 0): set text(weight: if headed { "bold" } else { "regular" })
    body
  },
)

// An equation that is wider than the page is scaled down to fit.
#let report-equation(number, body) = block(width: 100%, breakable: false, grid(
  columns: (1fr, auto), column-gutter: 1em, align: (center + horizon, right + horizon),
  layout(space => {
    let width = measure(body).width
    if width <= space.width { body } else { scale(space.width / width * 100%, reflow: true, box(width: width, body)) }
  }),
  number,
))

#let report-callout(kind, title, body) = {
  let (accent, fill) = if kind == "note" { (navy, tint) } else { (rgb("a85400"), rgb("fdf4e7")) }
  block(width: 100%, fill: fill, stroke: (left: 2.5pt + accent), inset: (x: 10pt, y: 8pt), {
    block(sticky: true, below: 0.75em, text(weight: "bold", fill: accent, title))
    body
  })
}

// The headings in two columns of equal length, with their pages.
#let report-contents(title) = block(breakable: false, width: 100%, above: 1.6em, context {
  block(below: 0.9em, text(size: 12.5pt, weight: "bold", fill: navy, title))
  set text(size: 9.5pt)
  set par(justify: false, leading: 0.4em)
  let entries = query(heading).filter(it => it.level <= 2).map(it => block(
    spacing: 0.55em,
    inset: (left: (it.level - 1) * 1.2em),
    link(it.location(), text(fill: black)[#it.body #box(width: 1fr, repeat(gap: 2pt)[.]) #it.location().page()]),
  ))
  let halves = entries.chunks(calc.max(1, calc.ceil(entries.len() / 2)))
  grid(columns: (1fr, 1fr), column-gutter: 2.5em, ..halves.map(array.join))
})

#let report-reference(body) = block(spacing: 0.9em, breakable: false, {
  set text(size: 10pt)
  par(justify: false, hanging-indent: 1.5em, body)
})

#set document(title: [$title$])
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 11pt, lang: "$document-language$")
#set smartquote(enabled: false)
#set par(justify: true, leading: 0.62em, spacing: 1.05em)
#set page(
  paper: "a4",
  margin: (x: 23mm, top: 27mm, bottom: 24mm),
  header: context {
    set text(size: 9pt, fill: grey)
    set par(justify: false)
    grid(
      columns: (auto, auto), column-gutter: 1fr, align: horizon,
      if here().page() > 1 { pad(right: 1em)[$running-title$] },
$if(banner)$
      box(fill: rgb("fbe3bd"), inset: (x: 7pt, y: 4pt), text(weight: "bold", fill: rgb("6b3500"))[$banner$]),
$endif$
    )
  },
  footer: context align(center, text(size: 9pt, fill: grey, counter(page).display("1 / 1", both: true))),
)

#show heading: set text(fill: navy, size: 11pt, hyphenate: false)
#show heading: set par(justify: false)
#show heading: set block(above: 1.6em, below: 0.9em)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 2): set text(size: 12.5pt)
#show link: set text(fill: rgb("1a5c8a"))
#show raw.where(block: true): set par(justify: false)
#show raw.where(block: true): block.with(width: 100%, fill: rgb("f4f6f7"), inset: 8pt)
#show raw.where(block: true): set text(size: 8pt)
#show regex("[!-~]{48,}"): break-anywhere

$for(header-includes)$
$header-includes$
$endfor$

#block(width: 100%, stroke: (bottom: 0.8pt + navy), inset: (bottom: 10pt), below: 1.4em, {
  set par(justify: false, spacing: 0.9em, leading: 0.45em)
  set text(hyphenate: false)
  par(leading: 9pt, text(size: 21pt, weight: "bold", fill: navy)[$title$])
$if(subtitle)$
  par(leading: 7pt, text(size: 13.5pt, fill: grey)[$subtitle$])
$endif$
$if(byline)$
  par[$byline$]
$endif$
$if(date-text)$
  par(text(fill: grey)[$date-text$])
$endif$
})

$body$
