#!/usr/bin/env bash
# Overrides arrive as they were written, a breakdown agrees with nothing, and a spec's text stays text.
source "$SOURCE/tests/support/support.sh"

cat >study.lua <<'END'
local odd = "<script>'\"`touch ran`\"; system('touch ran') & é\n\27[2J"
local quiet = { output = { pictures = false } }
return {
  title = odd, about = odd, source = odd, legend = odd,
  runs = {
    { name = "steps", case = "advection-wave", vary = { ["time.dt"] = { 0.01, 0.5 } },
      set = { quiet, time = { stop = 100 } } },
    { name = "words", case = "advection-wave", vary = { mesh = { domain = { { 0, 1 }, { -1, 2 } } } },
      set = { quiet, "exact=function() return { u = 1 / 3 } end", output = { units = { u = odd } },
        parameters = { a = 0.1 + 0.2 } } },
    { name = "levels", command = "converge", case = "advection-wave", options = { levels = 2 }, set = quiet },
  },
  claims = {
    { says = odd, test = odd, holds = function() return figure("0.01-steps", "steps") == 10000, odd end },
    { says = "errors", holds = function() return math.max(table.unpack(figures("steps", "l2_error.u"))) < 1 end },
    { says = "status", holds = function() return figure("0.5-steps", "status") == "failed" end },
    { says = "exact", holds = function() return figure("no1-words", "parameters.a") == 0.1 + 0.2 end },
    { says = "levels", holds = function() return figure("levels", "levels[2].elements") == 8 end },
    { says = "field", holds = function() return math.abs(values("no2-words", "final.nc", "u")[20] - 1 / 3) < 1e-12 end },
    { says = "file", holds = function() return #values("no2-words", "absent.csv", "u") == 0 end },
    { says = "false", holds = function() return #runs("steps") == 3 end },
  },
  show = {
    odd,
    { table = { { odd, function() return odd end }, "l2_error.u" }, runs = "steps", caption = odd },
    { table = { "totals.u.final" }, runs = "words" },
    { plot = { { odd, "time.dt" }, { odd, "steps" } }, by = { odd, { odd, "b" } }, runs = "steps", caption = odd },
    { panels = { "levels/<script>.png" }, caption = odd },
  },
}
END
expect 0 dpsbp study study.lua --out out
verdicts=$(for i in {0..7}; do json out/summary.json claims "$i" verdict; done | xargs)
[[ $verdicts == "agrees differs agrees agrees agrees agrees differs differs" ]] || fail "$verdicts"
contains "$stderr" "study/0.5-steps, " "failed; see its log.txt" "has no absent.csv"
contains out/report.html "study/0.5-steps broke down" "a figure is missing" "<td>–</td>" "&lt;script&gt;"
holds "abs($(json out/summary.json tables 1 columns 0 values 1) - 1) < 1e-12"

lacks out/report.html "<script"
lacks "$stdout" $'\e'
[[ -z $(find . -name ran) ]] || fail "gnuplot ran a spec's text"
if command -v gnuplot >/dev/null; then is_png out/study/plot-1.png; fi

# The report's commands repeat the runs.
/usr/bin/python3 -c 'import html, re
print(html.unescape(re.findall("<code>(.*?)</code>", open("out/report.html").read(), re.S)[3]), "--out again")' >again.sh
expect 0 bash again.sh
cmp again/final.csv out/study/no2-words/final.csv
[[ ! -e ran ]] || fail "the shell ran a spec's text"

# A kept breakdown is still one.
expect 0 dpsbp study study.lua --out out
contains "$stdout" "5 kept" "5 in agreement, 3 in disagreement"
