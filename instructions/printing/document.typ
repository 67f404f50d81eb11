// Sets a document of blocks.py, which comes as JSON. Its strings are only ever shown as text.
// fitting.py and text_width.py know the sizes and paddings that are chosen here.

#let (doc, paper) = json(bytes(sys.inputs.job))
#let imprint = doc.imprint
#let amber = rgb("#ffefc2")
#let grey = luma(70)
#let size = paper.type_size * 1pt
#let smaller(share) = calc.max(share * size, paper.smallest_type * 1pt)

#set document(title: doc.title, author: imprint.railroad.replace("\u{200b}", ""))
#set text(
  font: ("Libertinus Serif", "DejaVu Sans Mono"), size: size, lang: "en", hyphenate: false,
  ligatures: false, overhang: false, number-type: "lining", number-width: "tabular",
)
#set par(leading: 0.5em, spacing: 0.7em, linebreaks: "simple")
#set list(body-indent: 0.5em, indent: 0.2em, spacing: 0.6em, marker: [•])
#set enum(body-indent: 0.5em, indent: 0.2em, spacing: 0.6em)

// A zero-width space marks where a long word may break. Left in, it would end up in text copied
// from the PDF. A show rule cannot remove it: each match regroups the paragraph, and Typst stops at
// 512 ("maximum grouping depth exceeded"). A line can always end between two boxes.
#let joint = box() + box()
#let words(string) = if "\u{200b}" in string { string.split("\u{200b}").join(joint) } else { string }

#let styles = (
  bold: it => text(weight: "bold", it),
  italic: it => text(style: "italic", it),
  code: it => text(font: "DejaVu Sans Mono", size: smaller(0.85), it),
  struck: strike,
  figure: it => text(weight: "bold", size: 1.3em, it),
  small: it => text(size: smaller(0.85), fill: grey, it),
  stop: it => text(weight: "bold", fill: rgb("#b00000"), it),
  tag: it => h(0.15em) + highlight(
    fill: black, extent: 0.15em, top-edge: 0.8em, bottom-edge: -0.24em,
    text(size: smaller(0.82), weight: "bold", fill: white, it),
  ) + h(0.3em),
)

#let spans(all) = for span in all {
  span.styles.fold(words(span.text), (body, style) => styles.at(style)(body))
}

#let sides(left-side, right-side, ..options) = grid(
  columns: (1fr, auto), column-gutter: 1em, align: (left + bottom, right + bottom),
  ..options, left-side, right-side,
)

#let bar = 2.2pt + black

// A very long name in large type would be taller than a pocket page.
#let sized(string, large) = if string.len() > 120 { size } else { large }
#let display(string, large, ..face) = text(size: sized(string, large), ..face, words(string))

#let titled(it) = {
  let title = if it.level < 3 {
    show heading: shown => text(
      size: sized(it.text, (1.9, if doc.short { 1.1 } else { 1.2 }).at(it.level - 1) * size), weight: "bold", shown.body,
    )
    heading(level: it.level, supplement: [#words(it.in_contents)], words(it.text))
  } else { strong(words(it.text)) }
  let row = if it.aside == "" { title } else {
    let aside = if it.alone { words(it.aside) } else { (styles.small)(words(it.aside)) }
    sides(title, aside, ..if it.aside.len() > 12 { (columns: (1fr, 30%)) })
  }
  let rule = (2pt, 0.8pt, none).at(it.level - 1)
  block(
    width: 100%, sticky: not it.alone, breakable: false, stroke: (bottom: rule),
    inset: (bottom: (0.45em, 0.35em, 0em).at(it.level - 1)),
    above: (1em, 1.35em, 1.1em).at(it.level - 1), below: (0.8em, 0.55em, 0.55em).at(it.level - 1), row,
  )
}

#let tabled(it, set-blocks) = {
  let count = it.columns.len()
  let caption = if it.caption.len() > 0 {
    let (first, second) = it.caption.map(words).map(strong)
    let both = grid(columns: if it.caption.last() == "" { (1fr, 0pt) } else { (1fr, 1fr) },
      align: (left, right), first, second)
    (table.cell(colspan: count, stroke: none, inset: (x: 0em, y: 0.4em), both),)
  } else { () }
  let headings = it.columns.map(column => table.cell(
    align: bottom, fill: luma(232), stroke: (y: 0.7pt),
    text(size: smaller(0.85), weight: "bold", spans(column.heading)),
  ))
  let cells = for row in it.rows {
    row.cells.enumerate().map(((n, cell)) => table.cell(
      breakable: not row.whole,
      ..if row.marks.temporary { (fill: amber) },
      ..if row.marks.changed and n == 0 { (stroke: (left: bar)) },
      set-blocks(cell),
    ))
  }
  if it.columns.all(column => column.heading.len() == 0) { headings = () }
  set par(spacing: 0.5em)
  block(above: 0.6em, below: 0.8em, breakable: not it.whole, table(
    columns: it.columns.map(column => column.width * size),
    align: it.columns.map(column => (left: left, center: center, right: right).at(column.align)),
    inset: (x: 0.35 * size, y: 0.34 * size),
    stroke: (x, _) => (y: 0.3pt + grey, left: if x > 0 { 0.3pt + luma(175) }),
    ..if caption + headings != () { (table.header(..caption, ..headings),) },
    ..cells,
  ))
}

#let pictured(it) = par(it.svgs.enumerate(start: 1).map(((n, svg)) => {
  let picture = image(bytes(svg), format: "svg", width: it.width * 1pt)
  if it.numbered {
    let number = (styles.small)[Strip #n of #it.svgs.len()]
    box(baseline: top, stroke: (top: 0.3pt), inset: (top: 0.3em), stack(spacing: 0.3em, number, picture))
  } else { box(picture) }
}).join[ ])

// A quotation keeps its ">", which may have meant "more than".
#let quote-mark = curve(
  stroke: 0.5pt, curve.move((0.1em, 0.15em)), curve.line((0.55em, 0.38em)), curve.line((0.1em, 0.6em)),
)

#let blocks(all) = {
  // Most cells are one paragraph, which is much the quickest to set bare.
  if all.len() == 1 and all.first().kind == "Paragraph" { return spans(all.first().spans) }
  for it in all {
    if it.kind == "Paragraph" {
      if it.sticky { block(sticky: true, spans(it.spans)) } else { par(spans(it.spans)) }
    } else if it.kind == "Heading" {
      titled(it)
    } else if it.kind == "Table" {
      tabled(it, blocks)
    } else if it.kind == "Listing" {
      let items = it.items.map(blocks)
      if it.markers.len() > 0 {
        enum(numbering: n => it.markers.at(n - 1), ..items)
      } else if it.start == none { list(..items) } else { enum(start: it.start, ..items) }
    } else if it.kind == "Pictures" {
      pictured(it)
    } else if it.kind == "Columns" {
      block(above: 1.35em, columns(2, gutter: 1.6 * size, blocks(it.blocks)))
    } else if it.indented {
      grid(columns: (1.2em, 1fr), quote-mark, blocks(it.blocks))
    } else if it.marks.changed or it.marks.temporary {
      block(
        width: 100%, above: 1.3em, below: 1.1em, outset: (x: 0.5em, y: 0.35em),
        fill: if it.marks.temporary { amber }, stroke: (left: if it.marks.changed { bar }),
        blocks(it.blocks),
      )
    } else {
      if it.blocks.len() > 0 and it.blocks.first().kind != "Heading" {
        block(height: 0pt, above: 0.5em, below: 0em, sticky: true)
      }
      blocks(it.blocks)
    }
  }
}

#let head(name) = {
  set text(size: smaller(0.8))
  set par(leading: 0.35em)
  block(stroke: (bottom: 0.4pt), inset: (bottom: 0.45em), grid(
    columns: (1fr, 1fr), column-gutter: 1em, align: (left + bottom, right + bottom),
    words(imprint.railroad), strong(words(name)),
  ))
}

#let foot(number) = {
  set text(size: smaller(0.78))
  set par(leading: 0.3em, spacing: 0.35em)
  if imprint.warning != "" {
    block(width: 100%, fill: black, inset: 0.45em, text(fill: white, strong(imprint.warning)))
  } else { line(length: 100%, stroke: 0.4pt) }
  sides([Shows #strong(imprint.shown)], strong(number))
  par[Printed #imprint.printed. Last bulletin included: #words(imprint.last_bulletin).]
  if imprint.notice != "" { par(emph(words(imprint.notice))) }
}

#let cover(it) = {
  set align(center)
  v(1fr)
  line(length: 100%, stroke: 3pt)
  block(above: 0.3em, line(length: 100%, stroke: 0.6pt))
  block(above: 2.4em, below: 2.4em, display(it.name, 2.6 * size, weight: "bold"))
  line(length: 30%, stroke: 0.6pt)
  block(above: 2.4em, below: 2.4em, display(it.edition, 1.9 * size))
  block(below: 2em, text(size: 1.3em, weight: "bold", it.effective))
  block(width: calc.min(paper.measure, 360) * 1pt, { set par(spacing: 1.1em); blocks(it.blocks) })
  block(above: 2.4em, below: 0.3em, line(length: 100%, stroke: 0.6pt))
  line(length: 100%, stroke: 3pt)
  v(1.5fr)
}

#show outline.entry.where(level: 1): it => block(above: 1em, sticky: not doc.short, link(
  it.element.location(),
  it.indented(none, [#strong(it.body()) #it.element.supplement #box(width: 1fr, it.fill) #strong(it.page())]),
))

#context {
  // The foot is as tall as the railroad's notice makes it.
  let (width, margin) = (paper.measure * 1pt, paper.margin * 1pt)
  let below = measure(block(width: width, foot[Page 0000 of 0000])).height
  set page(
    width: paper.width * 1pt, height: paper.height * 1pt,
    margin: (x: margin, top: 0.7 * margin + 2.6 * size, bottom: 0.7 * margin + below + size),
    header-ascent: size, footer-descent: size,
    footer: foot(context [Page #here().page() of #counter(page).final().first()]),
  )
  if doc.cover != none {
    page(cover(doc.cover))
    page(header: head("Contents"), {
      block(text(size: 1.9em, weight: "bold")[Contents], below: 1.4em)
      let listed = outline(title: none, depth: if doc.short { 1 } else { 2 }, indent: 1em)
      if paper.narrow or doc.short { listed } else { columns(2, gutter: 2.5em, listed) }
    })
  }
  for part in doc.parts { page(header: head(part.name), blocks(part.blocks)) }
}
