# Turns the tutorial into a shell script. A Lua block goes to the last file that the text before it names.
/^```lua$/ { print "cat >" file " <<'END_OF_FILE'"; ending = "END_OF_FILE"; inside = 1; next }
/^```sh$/ { ending = ""; inside = 1; next }
/^```/ { if (inside) print ending; inside = 0; next }
inside { print; next }
match($0, /`[a-z]+\.lua`:$/) { file = substr($0, RSTART + 1, RLENGTH - 3) }
