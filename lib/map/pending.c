/* Stand-ins that let the command link before the table engine does. No target can be loaded. */
#include "map/mapper.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
mw_status mw_target_load(mw_target **target, const char *name, const mw_target_options *options,
                         mw_error *error)
{
    return mw_fail(error, MW_BAD_OPTION, "unknown target \"%s\"", name);
}
void mw_target_free(mw_target *target)
{
}
const mw_target_output *mw_target_output_of(const mw_target *target)
{
    return NULL;
}
mw_status mw_targets_check(mw_target *const *targets, size_t count,
                           const mw_target_options *options, mw_error *error)
{
    return MW_OK;
}
const char *mw_target_file(const mw_target *target, size_t index)
{
    return NULL;
}
mw_status mw_format_rules_load(mw_format_rules rules[MW_FORMAT_COUNT], mw_arena *arena,
                               mw_error *error)
{
    memset(rules, 0, MW_FORMAT_COUNT * sizeof *rules);
    return MW_OK;
}
mw_mapper *mw_mapper_new(const mw_target *target)
{
    return NULL;
}
void mw_mapper_free(mw_mapper *mapper)
{
}
mw_status mw_mapper_run(mw_mapper *mapper, const mw_record *source, mw_problems *problems,
                        mw_mapped *mapped)
{
    return MW_NO_MEMORY;
}
mw_status mw_mapper_account(const mw_mapper *mapper, mw_ledger *ledger)
{
    return MW_OK;
}
bool mw_ledger_merge(mw_ledger *ledger, const mw_ledger *other)
{
    return true;
}
void mw_ledger_sort(mw_ledger *ledger)
{
}
void mw_ledger_free(mw_ledger *ledger)
{
}
