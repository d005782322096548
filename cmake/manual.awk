# Turns the --help of a program or of a command into a man page.
# Variables: page ("dpsbp-run"), program, summary (what it does, for NAME), version.

function escaped(text,    i, character, result) {
  for (i = 1; i <= length(text); i++) {
    character = substr(text, i, 1)
    result = result (character in roff ? roff[character] : character)
  }
  return result ~ /^\./ ? "\\&" result : result
}

function section(title) {
  if (current == "EXAMPLES") print ".fi"
  current = title
  print ".SH \"" title "\""
  if (current == "EXAMPLES") print ".nf"
}

BEGIN {
  roff["\\"] = "\\e"; roff["-"] = "\\-"; roff["'"] = "\\(aq"; roff["`"] = "\\(ga"; roff["\""] = "\\(dq"
  print ".TH " escaped(toupper(page)) " 1 \"\" \"dpsbp " version "\" \"dpsbp manual\""
  print ".nh\n.ad l"
  section("NAME")
  print escaped(page) " \\- " escaped(summary)
}

sub(/^Usage: /, "") { section("SYNOPSIS"); print escaped($0); section("DESCRIPTION"); next }
sub(/^Exit status: /, "") { section("EXIT STATUS") }
/^(Options|Commands):$/ { section(toupper(substr($0, 1, length($0) - 1))); next }
/^Example:$/ { section("EXAMPLES"); next }
/^$/ { paragraph = current != "DESCRIPTION" || described; next }

# An entry of a list: a label, two spaces or more, and its meaning.
current != "EXAMPLES" && match($0, /^  [^ ]+( [^ ]+)*  +/) {
  label = substr($0, 3, RLENGTH - 2)
  sub(/ +$/, "", label)
  print ".TP\n\\fB" escaped(label) "\\fR\n" escaped(substr($0, RLENGTH + 1))
  if (current == "COMMANDS") related = related (related ? ",\n" : "") ".BR " escaped(program "-" label) " (1)"
  paragraph = 0
  next
}

{
  if (paragraph && current != "EXAMPLES") print ".PP"
  paragraph = 0
  described = 1
  sub(/^ +/, "")
  print escaped($0)
}

END {
  section("SEE ALSO")
  print related ? related : ".BR " escaped(program) " (1)"
}
