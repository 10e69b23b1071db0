# Reads the tests' logs, and lists what was skipped under each reason.
# tests/cli/harness.py writes "skipped: TEST: REASON" for each.
BEGIN { FS = ": " }

$1 == "skipped" {
    reason = substr($0, length($1 FS $2 FS) + 1)
    if (!(reason in tests))
        reasons[++count] = reason
    tests[reason] = tests[reason] "    " $2 "\n"
}

END {
    if (!count)
        print "No test was skipped."
    for (i = 1; i <= count; i++)
        printf "Skipped, because %s:\n%s", reasons[i], tests[reasons[i]]
}
