/* Draws sample records by a digest of their content, so that no order of work changes the draw. */
#include "report/sampler.h"

#include "report/html.h"

static uint64_t digest_of(const mw_record *record)
{
    uint64_t hash = mw_text_hash(MW_HASH_START, (mw_text){record->leader, MW_LEADER_SIZE});
    hash = mw_text_hash(hash, record->has_leader ? MW_TEXT("\x1D") : MW_NO_TEXT);
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        const char head[] = {'\x1E',        field->tag[0],        field->tag[1],
                             field->tag[2], field->indicators[0], field->indicators[1]};
        hash = mw_text_hash(mw_text_hash(hash, (mw_text){head, sizeof head}), field->data);
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            hash = mw_text_hash(hash, (mw_text){(const char[]){'\x1F', subfield->code}, 2});
            hash = mw_text_hash(hash, subfield->value);
        }
    }
    return hash;
}

/* Makes room among the samples of its kind for one of this rank. NULL if it is not drawn. */
static mw_sample *place_for(mw_sampler *sampler, bool has_warnings, uint64_t rank)
{
    mw_sample *at = sampler->samples + (has_warnings ? MW_CLEAN_SAMPLES : 0);
    mw_sample *end = sampler->samples + (has_warnings ? MW_SAMPLES : MW_CLEAN_SAMPLES);
    while (at < end && at->rank > rank)
        at++;
    if (at == end || at->rank == rank)
        return NULL;
    mw_buffer_free(&end[-1].html);
    memmove(at + 1, at, (size_t)(end - at - 1) * sizeof *at);
    *at = (mw_sample){.rank = rank};
    return at;
}

static bool is_shown(const mw_results *results, size_t target, const mw_outcome *outcome)
{
    return !outcome->mapped.skipped &&
           (!results->is_public || mw_target_is_public(results->targets[target].target));
}

static bool draw(mw_sample *sample, const mw_results *results, const mw_record *source,
                 bool has_warnings, const mw_outcome *outcomes)
{
    mw_arena arena = {0};
    mw_html_sample_heading(mw_record_id(source, &arena), has_warnings, &sample->html);
    for (size_t i = 0; i < results->target_count && i < MW_HTML_TARGET_LIMIT; i++)
        if (is_shown(results, i, &outcomes[i]))
            mw_html_sample(results, i, source, mw_mapper_provenances(outcomes[i].mapper, &arena),
                           outcomes[i].mapped, &sample->html);
    bool failed = arena.failed || sample->html.failed;
    mw_arena_free(&arena);
    return !failed;
}

bool mw_sampler_add(mw_sampler *sampler, const mw_results *results, const mw_record *source,
                    bool has_warnings, const mw_outcome *outcomes)
{
    /* A record that more of the targets write ranks higher, whatever its digest. */
    uint64_t writers = 0;
    for (size_t i = 0; i < results->target_count; i++)
        writers += is_shown(results, i, &outcomes[i]) && outcomes[i].mapped.count && writers < 15;
    mw_sample *sample =
        writers ? place_for(sampler, has_warnings, writers << 60 | digest_of(source) >> 4) : NULL;
    bool is_whole = !sample || draw(sample, results, source, has_warnings, outcomes);

    mw_tabulation_next_record(&sampler->tabulation);
    for (size_t i = 0; i < results->target_count; i++)
        if (is_shown(results, i, &outcomes[i]))
            is_whole &= mw_tabulate(&sampler->tabulation, outcomes[i].mapper);
    return is_whole;
}

bool mw_sampler_merge(mw_sampler *sampler, mw_sampler *other)
{
    for (size_t i = 0; i < MW_SAMPLES; i++) {
        mw_sample *sample = &other->samples[i];
        mw_sample *place = place_for(sampler, i >= MW_CLEAN_SAMPLES, sample->rank);
        if (place) {
            *place = *sample;
            sample->html = (mw_buffer){0};
        }
    }
    bool is_merged = mw_tabulation_merge(&sampler->tabulation, &other->tabulation);
    mw_tabulation_free(&other->tabulation);
    return is_merged;
}
