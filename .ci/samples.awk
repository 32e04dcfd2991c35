# Turns the ```csharp blocks of Markdown pages into C# files, under the folder that the variable `out` names.
#
# A block of statements goes to public/. It becomes a local function inside the page's block before it, so it sees the
# variables of earlier blocks and may declare their names again. `using Bilinear;` is implied.
# A block with a `namespace` line is a whole file. It goes to internal/, where the library's internals are visible.

function end_page() {
  if (depth > 0) {
    while (depth-- > 0) body = body "}\n"
    pages++
    printf "%sstatic class Page%d\n{\n%s}\n", usings, pages, body > (out "/public/Page" pages ".cs")
  }
  depth = 0; usings = ""; body = ""
}

function end_block(    origin) {
  origin = "#line " first " \"" FILENAME "\"\n"
  if (is_file) {
    printf "%s%s", origin, whole > (out "/internal/File" (++internals) ".cs")
  } else {
    usings = usings block_usings
    body = body "async Task Block" (++depth) "(string[] args)\n{\n" origin statements
    if (depth == 1) body = "static " body
  }
}

FNR == 1 { end_page() }
inside && /^ *```/ { end_block(); inside = 0; next }
inside {
  is_using = /^ *using (static )?[A-Za-z.]+;/
  if (is_using) block_usings = block_usings $0 "\n"
  if (/^ *namespace /) is_file = 1
  statements = statements (is_using ? "" : $0) "\n"
  whole = whole $0 "\n"
}
/^ *```csharp/ { inside = 1; is_file = 0; first = FNR + 1; block_usings = statements = whole = "" }
END { end_page() }
