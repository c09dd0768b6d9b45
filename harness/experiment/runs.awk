# Lists an experiment's runs, once its formulas are known to make sense. ENVIRON has FORM, full or
# small. A line has tab-separated fields: CASE SETUP CHOICE READING SYNC WORKLOAD THREADS SIZE
# [OPTION]..., where READING may be - for none.

function measure(setup, name, column) {
    return 1
}

function check_formulas(    f, k, c) {
    for (f = 1; f <= figures; f++)
        for (k = 1; k <= formulas[f]; k++)
            if (kind[f] == "figure")
                evaluate(f, k, "")
            else
                for (c = 1; c <= cases; c++)
                    if (has_cell(f, k, case_name[c]))
                        evaluate(f, k, case_name[c])
}

# A --threads among the options replaces the setup's count.
function print_run(c, s, choice, r,    form, options, threads, line) {
    form = ENVIRON["FORM"]
    options = " " about["options"] " " case_options[c, form] " " choice_options[s, choice] " " \
        (r ? reading_options[r] : "")
    threads = setup_threads[s]
    while (match(options, / --threads [0-9]+/)) {
        threads = substr(options, RSTART + 11, RLENGTH - 11)
        sub(/ --threads [0-9]+/, "", options)
    }
    line = case_name[c] " " setup_name[s] " " choice " " (r ? reading_name[r] : "-") " " \
        ((s, c) in other_sync ? other_sync[s, c] : setup_sync[s]) " " case_workload[c] " " threads " " case_size[c, form] options
    sub(/ +$/, "", line)
    gsub(/ +/, "\t", line)
    print line
}

END {
    check_formulas()
    for (r = 0; r <= readings; r++)
        for (c = 1; c <= cases; c++)
            for (s = 1; s <= setups; s++)
                if (is_run_under(r, setup_name[s], case_name[c]))
                    for (choice = 1; choice <= choices[s]; choice++)
                        print_run(c, s, choice, r)
}
