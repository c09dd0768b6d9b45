# Reads an experiment's file, which is the first operand. docs/experiments.md has the format.

BEGIN {
    split("", case_name)
    split("", setup_name)
    MOST_LINES = 10000
    MOST_CHOICES = 100
    MOST_READINGS = 20
    NAME = "^[a-z][a-z0-9_-]*$"
}

function need(condition, cause) {
    if (!condition)
        refuse(cause)
}

function words_from(first,    text, i) {
    for (i = first; i <= NF; i++)
        text = text (i > first ? " " : "") $i
    return text
}

# A pattern is a comma-separated list of names, in which * stands for any text.
function matches(name, pattern) {
    gsub(/\*/, ".*", pattern)
    gsub(/,/, "|", pattern)
    return name ~ "^(" pattern ")$"
}

# `noun` says what the names are: case or setup.
function checked_pattern(pattern, noun, names,    parts, i, n, found) {
    pattern = tolower(pattern)
    need(pattern ~ /^[a-z0-9_*-]+(,[a-z0-9_*-]+)*$/, "'" pattern "' is not a list of " noun "s")
    split(pattern, parts, ",")
    for (i = 1; i in parts; i++) {
        found = 0
        for (n = 1; n in names; n++)
            found += matches(names[n], parts[i])
        need(found, "no " noun " above this line is called '" parts[i] "'")
    }
    return pattern
}

function new_name(text, known) {
    text = tolower(text)
    need(text ~ NAME, "a name is a letter and then letters, digits, - or _, not '" text "'")
    need(!(text in known), "'" text "' is defined twice")
    return text
}

function read_form(c, form, text,    words) {
    split(text, words, " ")
    case_size[c, form] = tolower(words[1])
    need(case_size[c, form] ~ /^(tiny|small|medium|large)$/, "'" words[1] "' is not a size")
    sub(/^ *[^ ]+/, "", text)
    case_options[c, form] = text
}

function read_case(    forms, count) {
    need(NF >= 4, "expected: case NAME WORKLOAD SIZE [OPTION]... [| SIZE [OPTION]...]")
    case_name[++cases] = new_name($2, case_number)
    case_number[case_name[cases]] = cases
    case_workload[cases] = $3 ~ /[.\/]/ ? $3 : tolower($3)
    count = split(words_from(4), forms, "|")
    need(count <= 2, "a case has two forms at most")
    read_form(cases, "full", forms[1])
    read_form(cases, "small", forms[count])
}

# Each combination of the {A,B} lists in a setup's options is one of its choices.
function add_choices(s, text,    before, after, values, i) {
    if (!match(text, /[{][^{} ]+[}]/)) {
        need(text !~ /[{}]/, "a list of values is written {A,B}, with no blanks")
        need(++choices[s] <= MOST_CHOICES, "a setup may have " MOST_CHOICES " choices at most")
        choice_options[s, choices[s]] = text
        return
    }
    before = substr(text, 1, RSTART - 1)
    after = substr(text, RSTART + RLENGTH)
    split(substr(text, RSTART + 1, RLENGTH - 2), values, ",")
    for (i = 1; i in values; i++)
        add_choices(s, before values[i] after)
}

function read_setup() {
    need(NF >= 5, "expected: setup NAME SYNC THREADS CASES [OPTION]...")
    need($4 ~ /^[1-9][0-9]*$/ && $4 <= 256, "threads must be from 1 to 256, not '" $4 "'")
    setup_name[++setups] = new_name($2, setup_number)
    setup_number[setup_name[setups]] = setups
    setup_sync[setups] = tolower($3)
    setup_threads[setups] = $4
    setup_cases[setups] = checked_pattern($5, "case", case_name)
    add_choices(setups, words_from(6))
}

function read_variant(    pattern, s, c, count) {
    need(NF == 4, "expected: variant SYNC SETUPS CASES")
    pattern["setups"] = checked_pattern($3, "setup", setup_name)
    pattern["cases"] = checked_pattern($4, "case", case_name)
    for (s = 1; s <= setups; s++)
        for (c = 1; c <= cases; c++)
            if (matches(setup_name[s], pattern["setups"]) && matches(case_name[c], pattern["cases"])) {
                other_sync[s, c] = tolower($2)
                count += is_run_under(0, setup_name[s], case_name[c])
            }
    need(count, "these setups run none of these cases")
}

# Whether reading r has runs of its own for this setup and case. Reading 0 is the set-up as it stands.
function is_run_under(r, setup, name) {
    return matches(name, setup_cases[setup_number[setup]]) &&
        (!r || (matches(setup, reading_setups[r]) && matches(name, reading_cases[r])))
}

function read_reading(    s, c, count) {
    need(NF >= 5, "expected: reading NAME SETUPS CASES OPTION...")
    need(++readings <= MOST_READINGS, "an experiment may have " MOST_READINGS " readings at most")
    reading_name[readings] = new_name($2, reading_number)
    reading_number[reading_name[readings]] = readings
    reading_setups[readings] = checked_pattern($3, "setup", setup_name)
    reading_cases[readings] = checked_pattern($4, "case", case_name)
    reading_options[readings] = words_from(5)
    need(reading_options[readings] !~ /[{}]/, "a reading cannot have a list of values; write one for each")
    for (s = 1; s <= setups; s++)
        for (c = 1; c <= cases; c++)
            count += is_run_under(readings, setup_name[s], case_name[c])
    need(count, "these setups run none of these cases")
}

function read_heading(keyword) {
    need(NF > 1, "a " keyword " needs a title")
    kind[++figures] = keyword == "chart" ? "table" : keyword
    is_chart[figures] = keyword == "chart"
    heading[figures] = words_from(2)
    heading_line[figures] = FNR
    figure_cases[figures] = "*"
}

function read_formula(f, label, text) {
    need(text != "", "a formula is missing")
    formula[f, ++formulas[f]] = text
    formula_label[f, formulas[f]] = label
    formula_line[f, formulas[f]] = FNR
}

function read_published(f, name, first,    i) {
    need(NF - first + 1 == formulas[f], "expected " formulas[f] + 0 " values, one for each formula above")
    for (i = first; i <= NF; i++) {
        need(is_number($i) || $i == "-", "'" $i "' is not a number")
        need(!((f, i - first + 1, name) in published), "this value is given twice")
        if ($i != "-")
            published[f, i - first + 1, name] = $i
    }
    has_published[f] = 1
}

function read_target(f) {
    target[f] = tolower($2)
    bound[f] = $3
    if (kind[f] == "table")
        need(target[f] ~ /^(points|rank)$/ && NF == 3 && is_number($3),
            "a table's target is 'points N' or 'rank N'")
    else
        need((target[f] == "third" && NF == 2) || (target[f] ~ /^(above|below)$/ && NF == 3 && is_number($3)),
            "a figure's target is 'third', 'above N' or 'below N'")
}

function read_part(keyword, f) {
    if (is_chart[f] && read_chart_part(keyword, f))
        return
    if (keyword == "cases" && NF == 2)
        figure_cases[f] = checked_pattern($2, "case", case_name)
    else if (keyword == "target")
        read_target(f)
    else if (keyword == "value" && kind[f] == "figure" && !formulas[f])
        read_formula(f, "", words_from(2))
    else if (keyword == "published" && kind[f] == "figure")
        read_published(f, "", 2)
    else if (keyword == "column" && kind[f] == "table" && !has_published[f])
        read_formula(f, $2, words_from(3))
    else if (keyword == "row" && kind[f] == "table" && tolower($2) in case_number)
        read_published(f, tolower($2), 3)
    else
        refuse("a " (is_chart[f] ? "chart" : kind[f]) " cannot have '" $1 " " $2 "' here")
}

function read_line(    keyword) {
    need(FNR <= MOST_LINES, "an experiment may have " MOST_LINES " lines at most")
    if (FNR == 1)
        sub(/^\357\273\277/, "")
    sub(/\r$/, "")
    sub(/(^|[ \t])#.*/, "")
    need($0 !~ /[\001-\010\012-\037]/ && $0 !~ /^(\377\376|\376\377)/, "this is not plain text in UTF-8")
    keyword = tolower($1)
    if (keyword == "title" || keyword == "source" || keyword == "options")
        about[keyword] = about[keyword] (about[keyword] == "" ? "" : " ") words_from(2)
    else if (keyword == "case")
        read_case()
    else if (keyword == "setup")
        read_setup()
    else if (keyword == "variant")
        read_variant()
    else if (keyword == "reading")
        read_reading()
    else if (keyword ~ /^(figure|table|chart)$/)
        read_heading(keyword)
    else if (keyword ~ /^(cases|target|value|published|column|row|average|line)$/ && figures)
        read_part(keyword, figures)
    else
        need(!NF, "unknown line '" substr($1, 1, 40) "'")
}

function check_whole(    f) {
    if (!figures || !setups)
        die_at(ARGV[1], 0, "an experiment needs a case, a setup, and a figure or a table")
    for (f = 1; f <= figures; f++) {
        if (!formulas[f])
            die_at(ARGV[1], heading_line[f], "this " kind[f] " has no formula")
        if (target[f] == "third" ? !((f, 1, "") in published) : target[f] ~ /points|rank/ && !has_published[f])
            die_at(ARGV[1], heading_line[f], "this " kind[f] "'s target needs published values")
        if (is_chart[f])
            check_chart(f)
    }
}

FILENAME == ARGV[1] {
    read_line()
    next
}

END {
    check_whole()
}
