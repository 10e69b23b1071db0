# Makes a man page of Markdown files, in as much of Markdown as docs/ uses. A table becomes a list,
# since its cells are sentences. Set page ("marcwalk.1"), version, docdir and pkgdatadir with -v.

function replace(text, old, new,    done, at) {
    while ((at = index(text, old))) {
        done = done substr(text, 1, at - 1) new
        text = substr(text, at + length(old))
    }
    return done text
}

# Spells the signs that roff would take for its own, or would make typographic.
function literal(text) {
    text = replace(replace(text, "\\", "\\e"), "-", "\\-")
    text = replace(replace(text, "'", "\\(aq"), "`", "\\(ga")
    return replace(replace(text, "^", "\\(ha"), "~", "\\(ti")
}

# Code and strong text become bold, and a link becomes its words. A span may run over a line's end.
function styled(text,    done, mark) {
    while (match(text, /`|\*\*|\[[^][]*\]\([^()]*\)/)) {
        done = done literal(substr(text, 1, RSTART - 1))
        mark = substr(text, RSTART, RLENGTH)
        text = substr(text, RSTART + RLENGTH)
        if (mark == "`") {
            done = done ((in_code = !in_code) || in_strong ? "\\fB" : "\\fR")
        } else if (in_code) {
            done = done literal(substr(mark, 1, 1))
            text = substr(mark, 2) text
        } else if (mark == "**") {
            done = done ((in_strong = !in_strong) ? "\\fB" : "\\fR")
        } else {
            text = substr(mark, 2, index(mark, "](") - 2) text
        }
    }
    return "\\&" done literal(text)
}

function cells(row, into,    count, i) {
    row = replace(row, "\\|", SUBSEP)
    gsub(/^\| *| *\| *$/, "", row)
    count = split(row, into, / *\| */)
    for (i = 1; i <= count; i++)
        into[i] = replace(into[i], SUBSEP, "|")
    return count
}

# With more than two columns, each cell needs its column's name.
function table_row(row,    count, cell, i) {
    count = cells(row, cell)
    print ".TP\n" styled(cell[1])
    for (i = 2; i <= count; i++)
        print (i > 2 ? ".br\n" : "") styled((columns > 2 && heading[i] != "" ? heading[i] ": " : "") cell[i])
}

BEGIN {
    split(page, name, ".")
    print ".\\\" -*- coding: UTF-8 -*-"
    print ".nr HY 0"
    printf ".TH %s %s \"\" \"%s\"\n.ad l\n", toupper(name[1]), name[2], version
}

{ $0 = replace(replace($0, "@docdir@", docdir), "@pkgdatadir@", pkgdatadir) }

/^ *```/ {
    print (in_example = !in_example) ? ".PP\n.RS 4\n.EX" : ".EE\n.RE"
    block = ""
    next
}
in_example { print "\\&" literal($0); next }

/^ *$/ { block = ""; in_code = in_strong = 0; next }
/^#+ / {
    title = replace(substr($0, index($0, " ") + 1), "`", "")
    print (/^# / ? ".SH " literal(toupper(title)) : ".SS " literal(title))
    block = "heading"
    next
}
title == "Name" { sub(/ - /, " \\- "); print; next }

/^\|[-:| ]*$/ { next }
/^\|/ {
    if (block == "table")
        table_row($0)
    else
        columns = cells($0, heading)
    block = "table"
    next
}
match($0, /^(-|[0-9]+\.) /) {
    print ".IP " (/^-/ ? "\\(bu 2" : $1 " 4")
    block = "item"
    $0 = substr($0, RLENGTH + 1)
}
{
    if (block == "")
        print ".PP"
    block = "text"
    sub(/^ +/, "")
    print styled($0)
}

END {
    print ".SH SEE ALSO"
    count = split("marcwalk.1 libmarcwalk.3 marcwalk-map.5", pages, " ")
    for (i = 1; i <= count; i++)
        if (pages[i] != page)
            others = others (others ? ", " : "") "**" replace(pages[i], ".", "**(") ")"
    print styled(others)
}
